using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Measures one country's <see cref="EndRevisions"/>: for its own latest figures in a run, and for the pooled table in a backtest.</summary>
internal sealed class ReviseStage : Stage
{
    private static readonly TableSchema Expected = new("expected", 0, [Text("country"), Integer("year"), Text("indicator"), Text("order"), Number("expected_revision")]);

    public static TableSchema Table { get; } = new("end_revisions", 5,
        [Text("indicator"), Text("order"), Integer("years_from_end"), Text("country"), Text("setting"), Integer("n"), Number("mean_absolute"), Number("mean")]);

    public override string Name => "revise";

    public override int Version => 1;

    public override TableSchema MainTable => Table;

    public static Dictionary<FigureKey, double> Read(JobContext job)
    {
        var rows = job.Read(Expected);
        return Enumerable.Range(0, rows.RowCount).ToDictionary(
            row => new FigureKey(rows.Integers("year")[row]!.Value, rows.Text("indicator")[row], rows.Text("order")[row]), row => rows.Numbers("expected_revision")[row]!.Value);
    }

    /// <summary>The countries' rows, with those of the country <c>all</c> added.</summary>
    public static Frame Pooled(Frame rows)
    {
        var (counts, absolute, means) = (rows.Integers("n"), rows.Numbers("mean_absolute"), rows.Numbers("mean"));
        foreach (var place in Enumerable.Range(0, rows.RowCount)
            .ToLookup(row => (Indicator: rows.Text("indicator")[row], Order: rows.Text("order")[row], Years: rows.Integers("years_from_end")[row], Setting: rows.Text("setting")[row])))
        {
            var n = place.Sum(row => counts[row]);
            rows.Add(
                place.Key.Indicator, place.Key.Order, place.Key.Years, Accuracy.AllCountries, place.Key.Setting,
                n, place.Sum(row => counts[row] * absolute[row]) / n, place.Sum(row => counts[row] * means[row]) / n);
        }

        return rows.Sorted();
    }

    public Job Plan(ReleaseCountry country, Settings settings, IEnumerable<string>? indicators, Job ingest, string label = Tables.DefaultSetting) =>
        NewJob($"revise {country.Code}, NVR {settings[Setting.Nvr]}", country, settings.Of(Step.Tempo | Step.Table).ForIndicators(indicators), [ingest.Address], label);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var revisions = new EndRevisions(country, job.Settings, job.Cancellation);
        Frame measured = new(Table), expected = new(Expected);
        foreach (var (place, changes) in revisions.Changes)
        {
            measured.Add(place.Indicator, place.Order, place.YearsFromEnd, country.Code, job.Job.Detail!, changes.Count, changes.Average(Math.Abs), changes.Average());
        }

        foreach (var (key, revision) in revisions.Expected())
        {
            expected.Add(country.Code, key.Year, key.Indicator, key.Order, revision);
        }

        job.Save(measured);
        job.Save(expected);
    }
}
