using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Breakdowns;

/// <summary>The rows of a table that have one of some labels in each of some columns.</summary>
/// <param name="rows">All of them. Their owner disposes of them.</param>
/// <param name="wanted">By column, each as <see cref="TableMapping.Key"/> gives it.</param>
internal sealed class ChosenRows(Rows rows, Dictionary<int, HashSet<string>> wanted) : Rows
{
    public override int? UnendedLine => rows.UnendedLine;

    public override Cell this[int column] => rows[column];

    /// <summary>
    /// A layout that reads only the rows that its source's <c>where</c> names, and the totals of the other breakdowns.
    /// </summary>
    public static Recognition Of(Table table, Readable layout, ColumnUse use)
    {
        var (header, mapping) = (layout.Header!, table.File.Mapping);
        var unread = UnreadColumns.Of(use, mapping, () => table.RowsBelow(header));
        var country = header.Has("country") ? null : table.File.Country;
        if (unread.Fault is { } fault)
        {
            return new Faulty(header.Number, fault, country);
        }

        var wanted = unread.Totals.ToDictionary(
            total => total.Key,
            total => total.Value.Select(label => TableMapping.Key(label)).ToHashSet()
        );
        foreach (var (name, labels) in mapping.Where)
        {
            var index = Array.FindIndex(header.Names, written => TableMapping.Key(written) == TableMapping.Key(name));
            if (index < 0)
            {
                return new Faulty(
                    header.Number,
                    $"no column is named {CellText.Quote(name)}. Correct 'where' in the pipeline file.",
                    country
                );
            }

            wanted[index] = [.. labels.Select(label => TableMapping.Key(label))];
        }

        return wanted.Count == 0
            ? layout
            : layout with
            {
                Read = (rows, cells) => Read(layout, new ChosenRows(rows, wanted), cells, unread),
            };
    }

    /// <summary>A row that ends before such a column is passed on, since it may show a cut-off file.</summary>
    public override bool Next()
    {
        while (rows.Next())
        {
            if (
                wanted.All(column =>
                    column.Key >= rows.Count || column.Value.Contains(TableMapping.Key(rows[column.Key].Text))
                )
            )
            {
                (Line, Count) = (rows.Line, rows.Count);
                return true;
            }
        }

        return false;
    }

    public override void Dispose() { }

    private static void Read(Readable layout, Rows rows, FileCells cells, UnreadColumns unread)
    {
        layout.Read(rows, cells);
        unread.Report(cells);
    }
}
