namespace FertilityPipeline.Sources.Cells;

/// <summary>What the words and marks in a cell mean, in every layout.</summary>
internal static class CellWords
{
    private static readonly string[] MissingMarks =
    [
        "",
        ".",
        "..",
        "...",
        "…",
        ":",
        "-",
        "--",
        "–",
        "—",
        "?",
        "NA",
        "N/A",
        "n.a.",
        "#N/A",
        "<NA>",
        "null",
        "None",
        "missing",
        "\\N",
    ];
    private static readonly string[] TotalWords =
    [
        "total",
        "totals",
        "grand total",
        "subtotal",
        "all",
        "all ages",
        "all orders",
        "sum",
        "both sexes",
        "insgesamt",
        "gesamt",
        "zusammen",
        "ensemble",
        "totale",
        "totaal",
        "totalt",
        "i alt",
        "ogółem",
        "всего",
        "итого",
        "계",
        "합계",
        "総数",
    ];

    public static bool IsMissing(ReadOnlySpan<char> cell) => IsAnyOf(cell, MissingMarks);

    public static bool IsTotal(ReadOnlySpan<char> cell) => IsAnyOf(cell, TotalWords);

    public static bool IsCountry(ReadOnlySpan<char> cell) =>
        cell.Length is > 0 and <= InputLimits.CountryLength && !cell.ContainsAnyInRange('\0', '\u001F');

    /// <summary>Whether a row's first cell starts a footnote, as "* Provisional" and "Source: ..." do.</summary>
    public static bool IsNote(ReadOnlySpan<char> first) =>
        first is ['#' or '*', ..] || (first is [var letter, ..] && char.IsLetter(letter) && first.Contains(':'));

    /// <summary>In any case.</summary>
    public static bool IsAnyOf(ReadOnlySpan<char> cell, IReadOnlyList<string> words)
    {
        for (var i = 0; i < words.Count; i++)
        {
            if (cell.Equals(words[i], StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
