namespace FertilityPipeline.Engine;

internal readonly record struct Interval(double Lower, double Upper);

/// <summary>What the stages <c>resample</c> and <c>revise</c> add to one country's rows of the period table.</summary>
internal sealed class PeriodUncertainty(JobContext job)
{
    private readonly Dictionary<FigureKey, Interval> _intervals = ResampleStage.Read(job);
    private readonly Dictionary<FigureKey, double> _revisions = ReviseStage.Read(job);

    public Interval? IntervalOf(FigureKey key) => _intervals.TryGetValue(key, out var interval) ? interval : null;

    public double? RevisionOf(FigureKey key) => _revisions.TryGetValue(key, out var revision) ? revision : null;
}
