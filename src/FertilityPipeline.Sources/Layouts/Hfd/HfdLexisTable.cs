using System.Text;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.LongTables;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Hfd;

/// <summary>HFD's triangles (TR) and its parallelograms by year (VV) and by age (VH).</summary>
internal sealed class HfdLexisTable(HeadLine header, ValueColumn[] values, string? country)
{
    private readonly int? yearColumn = header.IndexOf("year");
    private readonly int? ageColumn = header.IndexOf("age") ?? header.IndexOf("ardy");
    private readonly int? cohortColumn = header.Has("ardy") ? null : header.IndexOf("cohort");
    private readonly int openOrder = values.Max(value => value.Order!.Value);

    /// <summary>Every year or cohort runs to the same age, so one that stops short has lost its end.</summary>
    private readonly Dictionary<(CountryCells Country, int Run), (int Age, int Line)> ends = [];

    public string ShapeName => header.Has("ardy") ? "age reached" : yearColumn is null ? "cohort and age" : "Lexis triangles";

    public void Read(Stream stream, Encoding encoding, FileCells cells)
    {
        ends.Clear();
        new RecordTable(header, header.IndexOf("code"), country).Read(stream, encoding, cells, (row, into) =>
        {
            if (Put(row, into, cells) is { } fault)
            {
                into.Fail(row.Line, fault);
            }
        });
        var oldest = ends.Count == 0 ? 0 : ends.Values.Max(end => end.Age);
        foreach (var ((into, run), (age, line)) in ends.Where(end => end.Value.Age < oldest && yearColumn is not null && cells.KeepsYear(end.Key.Run)))
        {
            var cause = Invariant($"{into.Country} {run} ends at age {age}");
            if (line == ends.Values.Max(end => end.Line))
            {
                cells.CutOff(line, run, cause, isPooled: header.Has("code"));
            }
            else
            {
                into.Fail(line, $"{cause}, so the file has lost rows. Download it again.");
            }
        }
    }

    private static int? YearIn(Rows row, int? column) =>
        column is { } index && PrintedNumber.TryParseWhole(row[index].TrimEnd("+-"), out var year) && year is >= InputLimits.FirstYear and <= InputLimits.LastYear ? year : null;

    private string? Put(Rows row, CountryCells into, FileCells cells)
    {
        var (year, cohort) = (YearIn(row, yearColumn), YearIn(row, cohortColumn));
        if (BandLabels.Age(row[ageColumn!.Value]) is not { } age || (yearColumn is not null && year is null) || (cohortColumn is not null && cohort is null && age.IsSingle)
            || CellPlace.OnLexis(Measure.Births, year, age, cohort, Band.All, header.Has("ardy")) is not { } place)
        {
            return "the row's year, age and cohort are not whole numbers within the limits, or do not fit together. Download the file again.";
        }

        // The triangles of an open age are not told apart.
        place = place.Shape == Shape.Square ? place with { Shape = Shape.LowerTriangle } : place;
        var (run, reached) = ((into, year ?? cohort!.Value), age.IsOpen ? age.First : age.Last);
        ends[run] = (Math.Max(reached, ends.GetValueOrDefault(run).Age), row.Line);
        foreach (var column in place.IsKept(cells) ? values : [])
        {
            var order = column.Order == 0 ? Band.All : column.Order == openOrder ? Band.From(openOrder) : Band.Of(column.Order!.Value);
            var cell = place with { Measure = (Measure)column.Quantity, Order = order };
            if ((into.ReadValue(row[column.Index], cell.Measure, column.Name, row.Line, out var value) ?? into.Pending.Add(cell, value, row.Line)) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}
