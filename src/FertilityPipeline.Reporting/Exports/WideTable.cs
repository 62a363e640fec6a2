using System.Text.RegularExpressions;
using FertilityPipeline.Engine.Queries;

namespace FertilityPipeline.Reporting;

/// <summary>
/// Turns a long table into one with a column for each indicator and order: <c>tfr</c>, <c>tfr_1</c>, <c>tfr_5plus</c>.
/// </summary>
internal static partial class WideTable
{
    private const int BatchCells = 1 << 20;

    /// <summary>A measure has these columns only if it has a number in them.</summary>
    private static readonly string[] Optional = ["lower", "upper", "expected_revision"];

    private static readonly string[] Parts = ["value", .. Optional, "flags"];

    public static bool CanSpread(TableSchema table) =>
        table.IndexOf("indicator") >= 0
        && table.IndexOf("order") >= 0
        && table.IndexOf("value") is >= 0 and var value
        && table.Columns.Skip(value).All(column => Parts.Contains(column.Name));

    /// <summary>Reads the table twice: the first pass finds the columns.</summary>
    public static StreamedTable Of(StreamedTable table)
    {
        if (!CanSpread(table.Schema))
        {
            throw new RefusedInputException(
                $"The table {table.Schema.Name} has no wide form. Leave out --wide, or choose period or cohort."
            );
        }

        var keys = table
            .Schema.Columns.Take(table.Schema.IndexOf("value"))
            .Where(column => column.Name is not ("indicator" or "order"))
            .ToList();
        var columns = keys.ToList();
        var places = new Dictionary<(string, string), int[]>();
        foreach (var (measure, filled) in MeasuresOf(table))
        {
            var name =
                measure.Order == "all"
                    ? measure.Indicator
                    : $"{measure.Indicator}_{measure.Order.Replace("+", "plus", StringComparison.Ordinal)}";
            places[measure] =
            [
                .. Parts.Select(part =>
                {
                    if (table.Schema.IndexOf(part) < 0 || (Optional.Contains(part) && !filled.Contains(part)))
                    {
                        return -1;
                    }

                    columns.Add(
                        part == "flags"
                            ? ColumnSpec.Text($"{name}_flags")
                            : ColumnSpec.Number(part == "value" ? name : $"{name}_{part}")
                    );
                    return columns.Count - 1;
                }),
            ];
        }

        var wide = new TableSchema(table.Schema.Name, keys.Count, columns);
        return new StreamedTable(wide, Spread(table, wide, places));
    }

    /// <summary>The indicator, order and part that a wide column's name stands for.</summary>
    public static (string Indicator, string? Order, string? Part) Split(string column)
    {
        var match = ColumnName().Match(column);
        string? Group(int index) => match.Groups[index].Success ? match.Groups[index].Value : null;
        return (match.Groups[1].Value, Group(2)?.Replace("plus", "+", StringComparison.Ordinal), Group(3));
    }

    [GeneratedRegex("^(.*?)(?:_([0-9]+(?:plus)?))?(?:_(lower|upper|expected_revision|flags))?$")]
    private static partial Regex ColumnName();

    private static IEnumerable<KeyValuePair<(string Indicator, string Order), HashSet<string>>> MeasuresOf(
        StreamedTable table
    )
    {
        var measures = new Dictionary<(string Indicator, string Order), HashSet<string>>();
        foreach (var batch in table.Batches)
        {
            var (indicators, orders) = (batch.Text("indicator"), batch.Text("order"));
            var optional = Optional
                .Where(part => batch.Schema.IndexOf(part) >= 0)
                .Select(part => (Part: part, Numbers: batch.Numbers(part)))
                .ToList();
            for (var row = 0; row < batch.RowCount; row++)
            {
                var measure = (indicators[row], orders[row]);
                var filled = measures.GetValueOrDefault(measure) ?? (measures[measure] = []);
                filled.UnionWith(
                    optional.Where(column => column.Numbers[row] is not null).Select(column => column.Part)
                );
            }
        }

        return measures
            .OrderBy(pair => pair.Key.Indicator, StringComparer.Ordinal)
            .ThenBy(pair => pair.Key.Order != "all")
            .ThenBy(pair => pair.Key.Order.TrimEnd('+').Length)
            .ThenBy(pair => pair.Key.Order, StringComparer.Ordinal);
    }

    /// <summary>
    /// The rows are sorted, so a wide row is complete once the keys before the indicator and the order have moved on.
    /// </summary>
    private static IEnumerable<Frame> Spread(
        StreamedTable table,
        TableSchema wide,
        Dictionary<(string, string), int[]> places
    )
    {
        var leading = Math.Min(table.Schema.IndexOf("indicator"), table.Schema.IndexOf("order"));
        var keyIndices = wide.Columns.Take(wide.KeyCount).Select(column => table.Schema.IndexOf(column.Name)).ToArray();
        var partIndices = Parts.Select(table.Schema.IndexOf).ToArray();
        Cell[] blank = [.. wide.Columns.Select(column => column.Type == ColumnType.Text ? "" : default(Cell))];
        var (open, done) = (new Dictionary<RowKey, Cell[]>(), new Frame(wide));
        RowKey? previous = null;
        foreach (var batch in table.Batches)
        {
            var (indicators, orders) = (batch.Text("indicator"), batch.Text("order"));
            for (var row = 0; row < batch.RowCount; row++)
            {
                var key = RowKey.Of(batch, keyIndices, row);
                if (previous?.StartsLike(key, leading) == false)
                {
                    Close();
                    if (done.RowCount * wide.Columns.Count >= BatchCells)
                    {
                        yield return done.Sorted();
                        done.Clear();
                    }
                }

                previous = key;
                if (!open.TryGetValue(key, out var cells))
                {
                    open[key] = cells = [.. key.Cells, .. blank.AsSpan(wide.KeyCount)];
                }

                var place = places[(indicators[row], orders[row])];
                for (var part = 0; part < place.Length; part++)
                {
                    if (place[part] >= 0)
                    {
                        cells[place[part]] = batch.CellAt(partIndices[part], row);
                    }
                }
            }
        }

        Close();
        yield return done.Sorted();

        void Close()
        {
            foreach (var cells in open.Values)
            {
                done.Add(cells);
            }

            open.Clear();
        }
    }
}
