using System.Runtime.CompilerServices;

namespace FertilityPipeline.Sources.Text;

/// <summary>What the words and marks in a cell mean.</summary>
internal static class CellText
{
    private static readonly string[] MissingMarks = ["", ".", "..", "...", "…", ":", "-", "--", "–", "—", "?", "NA", "N/A", "n.a.", "#N/A", "<NA>", "null", "None", "missing", "\\N"];
    private static readonly string[] TotalWords = ["total", "totals", "grand total", "subtotal", "all", "all ages", "all orders", "sum", "both sexes", "insgesamt", "gesamt", "zusammen", "ensemble", "totale", "totaal", "totalt", "i alt", "ogółem", "всего", "итого", "계", "합계", "総数"];

    /// <summary>Drops spaces, quotes, byte order marks and the end-of-file mark of DOS.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => !cell.IsEmpty && cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~' ? cell : TrimPadded(cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPadding(char c) => c == ' ' || (c is < ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A'));

    public static bool IsMissing(ReadOnlySpan<char> cell) => IsAnyOf(cell, MissingMarks);

    public static bool IsTotal(ReadOnlySpan<char> cell) => IsAnyOf(cell, TotalWords);

    public static bool IsCountry(ReadOnlySpan<char> cell) => cell.Length is > 0 and <= InputLimits.CountryLength && !cell.ContainsAnyInRange('\0', '\u001F');

    /// <summary>Whether a row's first cell starts a footnote, as "* Provisional" and "Source: ..." do.</summary>
    public static bool IsNote(ReadOnlySpan<char> first) => first is ['#' or '*', ..] || (first is [var letter, ..] && char.IsLetter(letter) && first.Contains(':'));

    /// <summary>A cell as a message may show it: short, and harmless to a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> cell)
    {
        const int Longest = 40;
        var shown = cell.Length > Longest ? $"{cell[..Longest]}…" : cell.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<char> TrimPadded(ReadOnlySpan<char> cell)
    {
        while (!cell.IsEmpty && IsPadding(cell[0]))
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        return cell is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner.Trim() : cell;
    }

    private static bool IsAnyOf(ReadOnlySpan<char> cell, string[] words)
    {
        foreach (var word in words)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
