using System.Globalization;
using FertilityPipeline.Engine.Jobs;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of the observations that need preparation, and of their sources' marks.</summary>
internal static class RawTableRows
{
    private const string DateForm = "yyyy-MM-dd";

    public static TableSchema Cells { get; } =
        new(
            "raw_cells",
            0,
            [
                Text("country"),
                Integer("year"),
                Text("measure"),
                Text("shape"),
                Text("date"),
                Integer("first_order"),
                Integer("last_order"),
                Integer("first_age"),
                Integer("last_age"),
                Number("value"),
            ]
        );

    public static TableSchema Marks { get; } =
        new("source_marks", 0, [Text("country"), Integer("year"), Text("measure"), Text("marks")]);

    /// <summary>Only those that have rows.</summary>
    public static IEnumerable<Frame> Of(CountryObservations observations)
    {
        Frame cells = new(Cells),
            marks = new(Marks);
        foreach (var table in observations.Tables)
        {
            var (measure, shape, date) = (
                table.Measure.ToString(),
                table.Shape.ToString(),
                table.Date?.ToString(DateForm, CultureInfo.InvariantCulture) ?? ""
            );
            foreach (var (age, order, value) in table.Cells)
            {
                cells.Add(
                    observations.Country,
                    table.Year,
                    measure,
                    shape,
                    date,
                    order.First,
                    order.Last,
                    age.First,
                    age.Last,
                    value
                );
            }
        }

        foreach (var mark in observations.Marks)
        {
            marks.Add(observations.Country, mark.Year, mark.Measure.ToString(), mark.Marks.ToString());
        }

        return new[] { cells, marks }.Where(frame => frame.RowCount > 0);
    }

    public static List<RawTable> ReadTables(Frame rows)
    {
        var (years, measures, shapes, dates) = (
            rows.Integers("year"),
            rows.Text("measure"),
            rows.Text("shape"),
            rows.Text("date")
        );
        var (ages, orders, values) = (Bands(rows, "age"), Bands(rows, "order"), rows.Numbers("value"));
        var tables = Enumerable
            .Range(0, rows.RowCount)
            .GroupBy(
                row =>
                    (
                        Year: years[row]!.Value,
                        Measure: measures[row],
                        Shape: shapes[row],
                        Date: dates[row],
                        IsTotal: orders[row] == Band.All
                    ),
                row => new RawCell(ages[row], orders[row], values[row]!.Value)
            );
        return
        [
            .. tables.Select(cells => new RawTable(
                Enum.Parse<Measure>(cells.Key.Measure),
                Enum.Parse<Shape>(cells.Key.Shape),
                cells.Key.Year,
                [.. cells]
            )
            {
                Date =
                    cells.Key.Date.Length == 0
                        ? null
                        : DateOnly.ParseExact(cells.Key.Date, DateForm, CultureInfo.InvariantCulture),
            }),
        ];
    }

    public static List<ObservedMarks> ReadMarks(Frame rows)
    {
        var (measures, years, marks) = (rows.Text("measure"), rows.Integers("year"), rows.Text("marks"));
        return
        [
            .. Enumerable
                .Range(0, rows.RowCount)
                .Select(row => new ObservedMarks(
                    Enum.Parse<Measure>(measures[row]),
                    years[row]!.Value,
                    Enum.Parse<Marks>(marks[row])
                )),
        ];
    }

    public static void AddTo(ContentKey key, CountryObservations observations)
    {
        foreach (var table in observations.Tables)
        {
            key.Add(Invariant($"{table.Year} {table.Measure} {table.Shape} {table.Date?.DayNumber}"));
            key.Add([
                .. table.Cells.SelectMany(cell =>
                    new[] { cell.Order.First, cell.Order.Last, cell.Age.First, cell.Age.Last, cell.Value }
                ),
            ]);
        }

        foreach (var mark in observations.Marks)
        {
            key.Add(Invariant($"{mark.Year} {mark.Measure} {mark.Marks}"));
        }
    }

    private static Band[] Bands(Frame rows, string name)
    {
        var (first, last) = (rows.Integers($"first_{name}"), rows.Integers($"last_{name}"));
        return [.. Enumerable.Range(0, rows.RowCount).Select(row => new Band(first[row]!.Value, last[row]!.Value))];
    }
}
