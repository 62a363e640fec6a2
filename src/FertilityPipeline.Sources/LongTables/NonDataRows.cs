using FertilityPipeline.Sources.Text;

namespace FertilityPipeline.Sources.LongTables;

/// <summary>Empty rows, footnotes, totals over years or ages, and the header again where files were joined.</summary>
internal static class NonDataRows
{
    public static bool Matches(Rows row, LongLayout layout)
    {
        var filled = 0;
        for (var i = 0; i < row.Count; i++)
        {
            filled += row[i].IsEmpty ? 0 : 1;
        }

        var hasYear = PrintedNumber.TryParseWhole(row[layout.YearColumn], out _);
        return filled == 0
            || CellText.IsTotal(row[layout.YearColumn]) || CellText.IsTotal(row[layout.AgeColumn])
            || (!hasYear && (IsFootnote(row[0]) || (CellText.IsTotal(row[0]) && (row[layout.AgeColumn].IsEmpty || row.Count < layout.Width))))
            || IsHeader(row, layout.Header);
    }

    private static bool IsFootnote(ReadOnlySpan<char> first) => first is ['#' or '*', ..] || (first is [var letter, ..] && char.IsLetter(letter) && first.Contains(':'));

    private static bool IsHeader(Rows row, HeadLine header)
    {
        for (var i = 0; i < header.Names.Length; i++)
        {
            if (HeadLine.Name(row[i]) != header.Names[i])
            {
                return false;
            }
        }

        return true;
    }
}
