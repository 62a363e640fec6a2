using System.Globalization;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>The stored form of the observations that need preparation, and of their sources' marks.</summary>
internal static class RawTableRows
{
    private const string DateForm = "yyyy-MM-dd";

    public static TableSchema Cells { get; } = new("raw_cells", 0,
    [
        Text("country"), Integer("year"), Text("measure"), Text("shape"), Text("date"),
        Integer("first_order"), Integer("last_order"), Integer("first_age"), Integer("last_age"), Number("value"),
    ]);

    public static TableSchema Marks { get; } = new("source_marks", 0, [Text("country"), Integer("year"), Text("measure"), Text("marks")]);

    /// <summary>Only those that have rows.</summary>
    public static IEnumerable<Frame> Of(CountryObservations observations)
    {
        Frame cells = new(Cells), marks = new(Marks);
        foreach (var table in observations.Tables)
        {
            var (measure, shape, date) = (table.Measure.ToString(), table.Shape.ToString(), table.Date?.ToString(DateForm, CultureInfo.InvariantCulture) ?? "");
            foreach (var (age, order, value) in table.Cells)
            {
                cells.Add(observations.Country, table.Year, measure, shape, date, order.First, order.Last, age.First, age.Last, value);
            }
        }

        foreach (var mark in observations.Marks)
        {
            marks.Add(observations.Country, mark.Year, mark.Measure.ToString(), mark.Marks.ToString());
        }

        return new[] { cells, marks }.Where(frame => frame.RowCount > 0);
    }

    public static CountryObservations AddTo(CountryObservations observations, JobContext job)
    {
        Frame cells = job.Read(Cells), marks = job.Read(Marks);
        Band BandAt(string name, int row) => new(cells.Integers("first_" + name)[row]!.Value, cells.Integers("last_" + name)[row]!.Value);
        var tables = Enumerable.Range(0, cells.RowCount)
            .GroupBy(row => (Year: cells.Integers("year")[row]!.Value, Measure: cells.Text("measure")[row], Shape: cells.Text("shape")[row], Date: cells.Text("date")[row], BandAt("order", row) == Band.All))
            .Select(rows => new RawTable(
                Enum.Parse<Measure>(rows.Key.Measure), Enum.Parse<Shape>(rows.Key.Shape), rows.Key.Year,
                [.. rows.Select(row => new RawCell(BandAt("age", row), BandAt("order", row), cells.Numbers("value")[row]!.Value))])
            {
                Date = rows.Key.Date.Length == 0 ? null : DateOnly.ParseExact(rows.Key.Date, DateForm, CultureInfo.InvariantCulture),
            });
        var marked = Enumerable.Range(0, marks.RowCount)
            .Select(row => new ObservedMarks(Enum.Parse<Measure>(marks.Text("measure")[row]), marks.Integers("year")[row]!.Value, Enum.Parse<Marks>(marks.Text("marks")[row])));
        return observations with { Tables = [.. tables], Marks = [.. marked] };
    }

    public static void AddTo(ContentKey key, CountryObservations observations)
    {
        foreach (var table in observations.Tables)
        {
            key.Add(Invariant($"{table.Year} {table.Measure} {table.Shape} {table.Date?.DayNumber}"));
            key.Add([.. table.Cells.SelectMany(cell => new[] { cell.Order.First, cell.Order.Last, cell.Age.First, cell.Age.Last, cell.Value })]);
        }

        foreach (var mark in observations.Marks)
        {
            key.Add(Invariant($"{mark.Year} {mark.Measure} {mark.Marks}"));
        }
    }
}
