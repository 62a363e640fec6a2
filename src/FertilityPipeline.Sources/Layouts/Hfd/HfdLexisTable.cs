using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.LongTables;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Hfd;

/// <summary>HFD's triangles (TR) and its parallelograms by year (VV) and by age (VH).</summary>
internal sealed class HfdLexisTable(HeadLine header, ValueColumn[] values, string? country)
{
    private readonly int? _yearColumn = header.IndexOf("year");
    private readonly int? _ageColumn = header.IndexOf("age") ?? header.IndexOf("ardy");
    private readonly int? _cohortColumn = header.Has("ardy") ? null : header.IndexOf("cohort");
    private readonly int _openOrder = values.Max(value => value.Order!.Value);

    /// <summary>Every year or cohort runs to the same age, so one that stops short has lost its end.</summary>
    private readonly Dictionary<(CountryCells Country, int Run), (int Age, int Line)> _ends = [];

    public string ShapeName =>
        (header.Has("ardy"), header.Has("year")) switch
        {
            (true, _) => "age reached",
            (_, false) => "cohort and age",
            _ => "Lexis triangles",
        };

    public void Read(Rows rows, FileCells cells)
    {
        _ends.Clear();
        new RecordTable(header, header.IndexOf("code"), country).Read(rows, cells, row =>
        {
            if (Put(row, cells) is { } fault)
            {
                row.Fail(fault);
            }
        });
        var oldest = _ends.Count == 0 ? 0 : _ends.Values.Max(end => end.Age);
        foreach (
            var ((into, run), (age, line)) in _ends.Where(end =>
                end.Value.Age < oldest && _yearColumn is not null && cells.KeepsYear(end.Key.Run)
            )
        )
        {
            var cause = Invariant($"{into.Country} {run} ends at age {age}");
            if (line == _ends.Values.Max(end => end.Line))
            {
                cells.CutOff(line, run, cause, isPooled: header.Has("code"));
            }
            else
            {
                into.Fail(line, $"{cause}, so the file has lost rows. Download it again.");
            }
        }
    }

    private static int? YearIn(CountryRow row, int? column) => column is { } index ? Labels.OpenYear(row[index]) : null;

    private string? Put(CountryRow row, FileCells cells)
    {
        const string Misplaced =
            "the row's year, age and cohort are not whole numbers within the limits, or do not fit together. "
            + "Download the file again.";
        if (BandLabels.Age(row[_ageColumn!.Value].Text) is not { } age)
        {
            return Misplaced;
        }

        var (year, cohort) = (YearIn(row, _yearColumn), YearIn(row, _cohortColumn));
        var lacksYear = _yearColumn is not null && year is null;
        var lacksCohort = _cohortColumn is not null && cohort is null && age.IsSingle;
        if (
            lacksYear
            || lacksCohort
            || CellPlace.OnLexis(Measure.Births, year, age, cohort, Band.All, header.Has("ardy")) is not { } place
        )
        {
            return Misplaced;
        }

        // The triangles of an open age are not told apart.
        place = place.Shape == Shape.Square ? place with { Shape = Shape.LowerTriangle } : place;
        var run = (row.Country, year ?? cohort!.Value);
        var reached = age.IsOpen ? age.First : age.Last;
        _ends[run] = (Math.Max(reached, _ends.GetValueOrDefault(run).Age), row.Line);
        foreach (var column in place.IsKept(cells) ? values : [])
        {
            var cell = place with
            {
                Measure = (Measure)column.Quantity,
                Order = CellPlace.OrderBand(column.Order!.Value, _openOrder),
            };
            if (row.Value(column.Index, column.Sort) is not { } value)
            {
                break;
            }

            if (row.Country.Pending.Add(cell, value, row.Line) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }
}
