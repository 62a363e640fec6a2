using System.Text.Json;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>The values of <c>runs.state</c>.</summary>
internal static class RunState
{
    public const string Waiting = "waiting";
    public const string Running = "running";
    public const string Done = "done";

    /// <summary>Published, but some countries failed.</summary>
    public const string Partial = "partial";

    /// <summary>Its release is a candidate, and did not become current.</summary>
    public const string Held = "held";
    public const string Failed = "failed";

    /// <summary>Nothing was published, because of the input.</summary>
    public const string Refused = "refused";
    public const string Cancelled = "cancelled";
}

/// <summary>What a published run's submitter is told.</summary>
internal sealed record RunResult(
    bool IsNew,
    JobCounts Jobs,
    IReadOnlyList<CountryFailure> Failures,
    IReadOnlyList<string>? HeldBecause = null
);

/// <summary>A run as people see it. <c>Fault</c> says why it failed or, while it is active, what holds it up.</summary>
internal sealed record RunStatus(
    long Id,
    string Kind,
    string Store,
    string State,
    string? Pipeline,
    DateTime? Due,
    DateTime Submitted,
    DateTime? Ended,
    RunProgress Progress,
    string? Release,
    RunResult? Result,
    string? Fault,
    IReadOnlyList<CountryFailure> Failures
)
{
    private const string Select = """
        SELECT id, kind, store, state, pipeline, due, submitted, ended, ended_jobs, planned_jobs, last_job, release,
            result,
            CASE WHEN NOT is_active THEN fault ELSE coalesce(
                (SELECT 'It waits for run ' || min(id) || ', which has the same output.'
                    FROM fertility_cluster.runs earlier
                 WHERE is_active AND (store, kind) = (r.store, r.kind) AND id < r.id AND r.state = 'waiting'),
                (SELECT CASE WHEN seen < now() - $1 / 4
                    THEN 'The ' || name || ' has fallen silent while publishing to PostgreSQL. Its session there, '
                        || pid || ', is ended after ' || extract(epoch FROM $1)::integer || ' s by any other worker.'
                    WHEN pg_blocking_pids(pid) <> '{}'
                    THEN 'Publishing waits for a lock of PostgreSQL''s session '
                        || (pg_blocking_pids(pid))[1] || '.' END
                 FROM fertility_cluster.publisher),
                (SELECT 'No worker of method version ' || r.method_version
                    || ' is running. Start one with ''fertility worker''.'
                 WHERE NOT EXISTS (SELECT FROM fertility_cluster.workers WHERE method_version = r.method_version
                     AND seen > now() - $1)),
                (SELECT min(fault) || ' Trying again.' FROM fertility_cluster.jobs
                 WHERE run = r.id AND fault IS NOT NULL AND state IN ('ready', 'queued', 'running'))) END,
            ARRAY(SELECT ARRAY[country, fault] FROM fertility_cluster.jobs
                  WHERE run = r.id AND fault IS NOT NULL AND state = 'failed' AND r.result IS NULL
                      ORDER BY country, number)
        FROM fertility_cluster.runs r
        """;

    public bool IsActive => State is RunState.Waiting or RunState.Running;

    public bool IsPublished => State is RunState.Done or RunState.Partial;

    public static RunStatus Of(Database database, long id) =>
        database.Use(session => Where(session, "id = $2", id)).SingleOrDefault()
        ?? throw new RefusedInputException(Invariant($"There is no run {id}. 'fertility status' lists the runs."));

    /// <summary>The active runs and the latest others, newest first.</summary>
    public static List<RunStatus> Recent(Database database, int count) =>
        database.Use(session =>
            Where(
                session,
                "is_active OR id IN (SELECT id FROM fertility_cluster.runs ORDER BY id DESC LIMIT $2) ORDER BY id DESC",
                count
            )
        );

    /// <summary>The condition's values start at $2.</summary>
    public static List<RunStatus> Where(Session session, string condition, params object?[] values) =>
        session.Query(
            $"{Select} WHERE {condition}",
            row =>
            {
                var result = row.Get<string>(12) is { } json
                    ? JsonSerializer.Deserialize(json, ClusterJson.Default.RunResult)
                    : null;
                var failedSoFar = ((Array)row.GetValue(14))
                    .Cast<string>()
                    .Chunk(2)
                    .GroupBy(pair => pair[0], pair => pair[1]);
                return new RunStatus(
                    row.GetInt64(0),
                    row.GetString(1),
                    row.GetString(2),
                    row.GetString(3),
                    row.Get<string>(4),
                    row.Get<DateTime?>(5),
                    row.GetDateTime(6),
                    row.Get<DateTime?>(7),
                    new RunProgress(row.GetInt32(8), row.GetInt32(9), row.Get<string>(10) ?? "planning"),
                    row.Get<string>(11),
                    result,
                    row.Get<string>(13),
                    result?.Failures
                        ?? [.. failedSoFar.Select(country => new CountryFailure(country.Key, [.. country]))]
                );
            },
            [Timing.Lease, .. values]
        );

    /// <summary>Follows a run to its end. What holds it up is logged once.</summary>
    public static RunStatus Await(Database database, long id, Action<RunProgress>? report)
    {
        string? told = null;
        for (var polls = 0; ; polls++)
        {
            var run = Of(database, id);
            if (!run.IsActive)
            {
                return run;
            }

            if (run.Fault is { } obstacle && obstacle != told)
            {
                database.Log(told = obstacle);
            }

            report?.Invoke(run.Progress with { Total = Math.Max(1, run.Progress.Total) });
            Thread.Sleep(Math.Min(100 + (10 * polls), 500));
        }
    }
}
