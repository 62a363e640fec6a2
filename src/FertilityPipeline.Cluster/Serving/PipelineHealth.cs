namespace FertilityPipeline.Cluster;

/// <summary>A scheduled pipeline's health.</summary>
/// <param name="Pipeline">Whose it is.</param>
/// <param name="Status">ok, partial, held, failed or overdue.</param>
/// <param name="Detail">Null if it is ok.</param>
/// <param name="NextRun">In UTC.</param>
/// <param name="Store">What its store holds.</param>
/// <param name="Failures">The countries that failed in its latest run, on the cluster or not.</param>
internal sealed record PipelineHealth(
    ScheduledPipeline Pipeline,
    string Status,
    string? Detail,
    DateTime NextRun,
    StoreView Store,
    IReadOnlyList<CountryFailure> Failures
)
{
    public bool IsHealthy => Status is "ok" or RunState.Partial or RunState.Held;

    /// <summary>A run is overdue if it has not ended within <paramref name="allowance"/> of falling due.</summary>
    public static PipelineHealth Of(Session session, ScheduledPipeline pipeline, StoreView store, TimeSpan allowance)
    {
        var (covered, now) = Scheduler.Position(session, pipeline);
        store = store.CheckedAgainst(session, pipeline.Store);
        var next = pipeline.NextAfter(covered);
        var active = RunStatus
            .Where(session, "is_active AND store = $2 AND due IS NOT NULL", pipeline.Store)
            .FirstOrDefault();

        // A run by hand that publishes mends a failed night; one that fails does not spoil a good one.
        var last = RunStatus
            .Where(
                session,
                "NOT is_active AND store = $2 AND kind = $3 AND (due IS NOT NULL OR "
                    + "release IS NOT NULL) ORDER BY id DESC LIMIT 1",
                pipeline.Store,
                ReleaseStore.RunKind
            )
            .FirstOrDefault();
        if (store.LocalRun?.Ended.UtcDateTime > last?.Ended)
        {
            last = null;
        }

        var failures = last?.Failures ?? store.LocalRun?.Failures ?? [];
        var due = active?.Due ?? next;
        var (status, detail) = (store, last) switch
        {
            ({ Fault: { } fault }, _) => (RunState.Failed, fault),
            _ when Usurper(session, pipeline) is { } other => (
                RunState.Failed,
                $"PostgreSQL shows {other}, which is another output. "
                    + $"To take it back: fertility releases republish --take-over --out {pipeline.Store}"
            ),
            (_, { Release: null }) => (RunState.Failed, Invariant($"Run {last.Id} published nothing. {last.Fault}")),
            _ when now - due > allowance => (
                "overdue",
                Invariant($"The run due at {due:u} has not ended. {active?.Fault}").TrimEnd()
            ),
            ({ Candidate: { } held }, _) => (
                RunState.Held,
                $"The candidate {held.Release} waits for review. {string.Join(' ', held.Reasons)}"
            ),
            _ when failures.Count > 0 => (
                RunState.Partial,
                Invariant($"In {(last is null ? "a run outside the cluster" : $"run {last.Id}")} these failed: ")
                    + $"{string.Join(", ", failures.Select(failure => failure.Country))}."
            ),
            _ => ("ok", null),
        };
        return new PipelineHealth(pipeline, status, detail, next, store, failures);
    }

    /// <summary>The store whose release the views show in place of this pipeline's.</summary>
    private static string? Usurper(Session session, ScheduledPipeline pipeline) =>
        pipeline.PublishesToPostgres
        && ShownRelease.In(session) is { } shown
        && !shown.BelongsTo(ObjectStores.Open(pipeline.Store))
            ? shown.Store
            : null;
}
