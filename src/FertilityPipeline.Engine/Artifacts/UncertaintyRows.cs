using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Uncertainty;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>
/// The stored form of what the stages <c>resample</c> and <c>revise</c> add to a country's rows of the period table.
/// </summary>
internal static class UncertaintyRows
{
    public static TableSchema Intervals { get; } =
        new(
            "resample",
            0,
            [
                Text("country"),
                Integer("year"),
                Text("indicator"),
                Text("order"),
                Number("lower"),
                Number("upper"),
                Integer("draws"),
            ]
        );

    public static TableSchema Revisions { get; } =
        new(
            "expected",
            0,
            [Text("country"), Integer("year"), Text("indicator"), Text("order"), Number("expected_revision")]
        );

    public static Frame Of(string country, IEnumerable<SamplingInterval> intervals)
    {
        var rows = new Frame(Intervals);
        foreach (var (key, interval, draws) in intervals)
        {
            rows.Add(country, key.Year, key.Indicator, key.Order, interval?.Lower, interval?.Upper, draws);
        }

        return rows;
    }

    public static Frame Of(string country, IEnumerable<(FigureKey Key, double Revision)> expected)
    {
        var rows = new Frame(Revisions);
        foreach (var (key, revision) in expected)
        {
            rows.Add(country, key.Year, key.Indicator, key.Order, revision);
        }

        return rows;
    }

    public static Dictionary<FigureKey, Interval?> ReadIntervals(this JobContext job)
    {
        var rows = job.Read(Intervals);
        var (lower, upper) = (rows.Numbers("lower"), rows.Numbers("upper"));
        return rows.FigureKeys().Select((key, row) => (key, Interval.Of(lower[row], upper[row]))).ToDictionary();
    }

    public static Dictionary<FigureKey, double?> ReadExpectedRevisions(this JobContext job)
    {
        var rows = job.Read(Revisions);
        var revisions = rows.Numbers("expected_revision");
        return rows.FigureKeys().Select((key, row) => (key, revisions[row])).ToDictionary();
    }
}
