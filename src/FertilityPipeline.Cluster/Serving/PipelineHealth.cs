namespace FertilityPipeline.Cluster;

/// <summary>A scheduled pipeline's health. <c>Status</c> is ok, partial, held, failed or overdue.</summary>
internal sealed record PipelineHealth(string Pipeline, string Status, string? Detail, DateTime NextRun)
{
    public bool IsHealthy => Status is "ok" or RunState.Partial or RunState.Held;

    /// <summary>A run is overdue if it has not ended within <paramref name="allowance"/> of falling due.</summary>
    public static PipelineHealth Of(Session session, ScheduledPipeline pipeline, TimeSpan allowance)
    {
        var (covered, now) = Scheduler.Position(session, pipeline);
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
        var due = active?.Due ?? next;
        var (status, detail) = last switch
        {
            { Release: null } => (RunState.Failed, Invariant($"Run {last.Id} published nothing. {last.Fault}")),
            _ when now - due > allowance => (
                "overdue",
                Invariant($"The run due at {due:u} has not ended. {active?.Fault}").TrimEnd()
            ),
            { State: RunState.Held } => (
                RunState.Held,
                Invariant($"Run {last.Id} stopped at the candidate {last.Release}. {last.Fault}")
            ),
            { State: RunState.Partial } => (
                RunState.Partial,
                Invariant(
                    $"In run {last.Id} these failed: "
                        + $"{string.Join(", ", last.Failures.Select(failure => failure.Country))}."
                )
            ),
            _ => ("ok", null),
        };
        return new PipelineHealth(pipeline.Name, status, detail, next);
    }
}
