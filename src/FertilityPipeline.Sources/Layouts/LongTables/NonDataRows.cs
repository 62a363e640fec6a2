using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Empty rows, footnotes, totals over years or ages, and the header again where files were joined.</summary>
internal static class NonDataRows
{
    public static bool Matches(Rows row, LongTable layout)
    {
        var filled = 0;
        for (var i = 0; i < row.Count; i++)
        {
            filled += row[i].IsEmpty ? 0 : 1;
        }

        var hasYear = PrintedNumber.TryParseWhole(row[layout.YearColumn], out _);
        return filled == 0
            || CellWords.IsTotal(row[layout.YearColumn]) || CellWords.IsTotal(row[layout.AgeColumn])
            || (!hasYear && (CellWords.IsNote(row[0]) || CellWords.IsTotal(row[0]) || (filled == 1 && row[0].Count(' ') >= 2)))
            || IsHeader(row, layout.Header) || IsSubheading(row, layout);
    }

    /// <summary>A second header line, such as one of units. Only above the data: lower down it may be a damaged row.</summary>
    private static bool IsSubheading(Rows row, LongTable layout) =>
        row.Count >= layout.Width && row.Line == layout.Header.Number + 1
        && !layout.Values.Select(v => v.Index).Append(layout.YearColumn).Append(layout.AgeColumn).Any(i => row[i].ContainsAnyInRange('0', '9'));

    private static bool IsHeader(Rows row, HeadLine header)
    {
        for (var i = 0; i < header.Names.Length; i++)
        {
            if (CellText.Name(row[i]) != header.Names[i])
            {
                return false;
            }
        }

        return true;
    }
}
