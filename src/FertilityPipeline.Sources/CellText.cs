using System.Runtime.CompilerServices;

namespace FertilityPipeline.Sources;

/// <summary>A cell's text, as it is compared and as it is shown.</summary>
internal static class CellText
{
    /// <summary>Drops spaces, quotes, byte order marks and the end-of-file mark of DOS.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => !cell.IsEmpty && cell[0] is > '"' and <= '~' && cell[^1] is > '"' and <= '~' ? cell : TrimPadded(cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPadding(char c) => c == ' ' || (c is < ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\u001A'));

    /// <summary>In lower case, whatever the locale was that changed the case.</summary>
    public static string Name(ReadOnlySpan<char> cell) => Trim(cell).ToString().Replace('İ', 'i').Replace('ı', 'i').ToLowerInvariant();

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
}
