using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Prepares one country's births, exposures, rates and intensities, and notes their quality.</summary>
internal sealed class IngestStage : Stage
{
    private static readonly TableSchema Prepared = new("ingest", 0,
    [
        Text("country"), Integer("year"), Text("order"), Integer("age"), Number("births"), Number("exposure"), Number("rate"), Number("intensity"), Text("flags"),
        Text("intensity_flags"), Number("rate_after_birthday"), Number("rate_before_birthday"),
    ]);

    public override string Name => "ingest";

    public override int Version => 4;

    public override TableSchema MainTable => Prepared;

    public static CountryData Read(JobContext job)
    {
        var rows = job.Read(Prepared);
        Triangles? PartsAt(int row) => AgeRows.Values(rows, "rate_after_birthday", row) is { } lower ? new(lower, AgeRows.Values(rows, "rate_before_birthday", row)!) : null;
        OrderData At(int row) => new(
            AgeRows.Values(rows, "births", row),
            AgeRows.Values(rows, "exposure", row),
            AgeRows.Values(rows, "rate", row) is { } rates ? new IncidenceSchedule(Ages.Youngest, rates) { ByCohort = PartsAt(row) } : null,
            AgeRows.Values(rows, "intensity", row) is { } intensities ? new IntensitySchedule(Ages.Youngest, intensities) : null);
        Flag FlagsAt(int row) => FlagText.Parse(rows.Text("flags")[row]);

        // A year holds each order in turn, and then all together.
        var years = AgeRows.Starts(rows).GroupBy(row => rows.Integers("year")[row]!.Value).Select(year =>
        {
            var byOrder = year.SkipLast(1).Select(At).ToArray();
            if (byOrder.Any(order => order.Exposure is not null))
            {
                byOrder = [.. byOrder.Select(order => order with { Exposure = order.Exposure ?? [.. Enumerable.Repeat(double.NaN, Ages.Count)] })];
            }

            var rebuilt = FlagText.Parse(rows.Text("intensity_flags")[year.First()]);
            return new YearData(year.Key, At(year.Last()), byOrder, FlagsAt(year.Last()), FlagsAt(year.First()) | rebuilt) { IntensityOnlyFlags = rebuilt };
        }).ToList();
        return new CountryData(
            job.Job.Country!,
            years.FirstOrDefault()?.ByOrder.Length ?? 0,
            years,
            LifeCourseTables.ReadFigures(job),
            job.Settings.All.ContainsKey(Settings.BreaksKey) ? job.Settings.Integers(Settings.BreaksKey) : null);
    }

    /// <summary>Breaks reach this stage through its flags and checks, the pooling of histories and the tempo of events.</summary>
    public Job Plan(ReleaseCountry country, Settings settings) =>
        NewJob($"ingest {country.Code}", country, settings.Of(Step.Orders | Step.Intensities).WithBreaksOf(settings), [country.Observations.Address]);

    public override void Run(JobContext job)
    {
        var (country, notes) = CountryPreparation.Prepare(ObservationArtifact.Read(job), job.Settings);
        Frame rows = new(Prepared), quality = new(Tables.Quality);
        foreach (var year in country.Years.Where(year => !year.IsEmpty))
        {
            foreach (var order in country.OrdersAndAll)
            {
                var (data, label, flags) = (year[order], Figures.Label(order), year.FlagsOf(order).ToText());
                for (var i = 0; i < Ages.Count; i++)
                {
                    var age = Ages.Youngest + i;
                    rows.Add(
                        country.Code, year.Year, label, age, AgeRows.Known(data.Births, i), AgeRows.Known(data.Exposure, i), data.Rates?[age], data.Intensities?[age], flags,
                        order is null ? "" : year.IntensityOnlyFlags.ToText(), data.Rates?.ByCohort?.Lower[i], data.Rates?.ByCohort?.Upper[i]);
                }
            }
        }

        notes.ForEach(note => quality.AddNote(country.Code, note));
        job.Save(rows);
        job.Save(quality);
        LifeCourseTables.SaveFigures(job, country);
    }
}
