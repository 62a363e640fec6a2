using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>Empty rows, footnotes, totals over years or ages, and the header again where files were joined.</summary>
internal static class NonDataRows
{
    public static bool Matches(Rows row, LongTable layout)
    {
        var filled = row.Filled();
        var first = row[0].Text;
        var isTotal = CellWords.IsTotal(row[layout.YearColumn].Text) || CellWords.IsTotal(row[layout.AgeColumn].Text);
        var isProse = filled == 1 && first.Count(' ') >= 2;
        var isRemark =
            !Labels.TryReadYear(row[layout.YearColumn], out _)
            && (CellWords.IsNote(first) || CellWords.IsTotal(first) || isProse);
        return filled == 0 || isTotal || isRemark || IsHeader(row, layout.Header) || IsSubheading(row, layout);
    }

    /// <summary>
    /// A second header line, such as one of units. Only above the data: lower down it may be a damaged row.
    /// </summary>
    private static bool IsSubheading(Rows row, LongTable layout) =>
        row.Count >= layout.Width
        && row.Line == layout.Header.Number + 1
        && !layout
            .Values.Select(v => v.Index)
            .Append(layout.YearColumn)
            .Append(layout.AgeColumn)
            .Any(i => row[i].Text.ContainsAnyInRange('0', '9'));

    private static bool IsHeader(Rows row, HeadLine header)
    {
        for (var i = 0; i < header.Names.Length; i++)
        {
            if (CellText.Name(row[i].Text) != header.Names[i])
            {
                return false;
            }
        }

        return true;
    }
}
