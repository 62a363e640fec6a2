using System.Text.Json;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>The occurrence of a schedule that a run serves.</summary>
internal sealed record Occurrence(string Pipeline, DateTime Due);

/// <summary>A run's beginning and end. Whoever changes a run's graph or ends it locks the run's row first.</summary>
internal static class RunTable
{
    /// <summary>Once this commits, the run needs nothing more from its submitter.</summary>
    public static long Add(Session session, PreparedRun run, Occurrence? occurrence = null)
    {
        var id = session.Value<long>(
            """
            INSERT INTO fertility_cluster.runs (kind, store, method_version, state, request, replaces, base_release,
                pipeline, due)
            VALUES ($1, $2, $3, 'waiting', $4, $5, $6, $7, $8) RETURNING id
            """,
            run.Request.Kind,
            run.Store,
            run.MethodVersion,
            JsonSerializer.Serialize(run.Request, EngineJson.Default.RunRequest),
            run.Replaces,
            run.BaseRelease,
            occurrence?.Pipeline,
            occurrence?.Due
        );
        ObservationCopies.Save(session, id, run.Observations);
        Lease.AddClusterRun(run.Files, id);
        return id;
    }

    /// <summary>Records a scheduled run that could not even be submitted.</summary>
    public static long AddFailed(Session session, string store, Occurrence occurrence, Exception error) =>
        session.Value<long>(
            """
            INSERT INTO fertility_cluster.runs (kind, store, method_version, state, fault, pipeline, due, ended)
            VALUES ($1, $2, $3, $4, $5, $6, $7, now()) RETURNING id
            """,
            ReleaseStore.RunKind,
            store,
            AllStages.MethodVersion,
            StateAfter(error),
            Faults.Describe(error),
            occurrence.Pipeline,
            occurrence.Due
        );

    /// <summary>Starts each waiting run whose turn has come.</summary>
    public static void StartWaiting(Database database) =>
        database.Transact(session =>
        {
            session.Lock("turns");
            var started = session.Column<long>(
                """
                UPDATE fertility_cluster.runs r SET state = 'running'
                WHERE is_active AND state = 'waiting' AND NOT EXISTS (
                    SELECT FROM fertility_cluster.runs WHERE is_active AND (store, kind) = (r.store, r.kind)
                        AND (id < r.id OR state = 'running'))
                RETURNING id
                """
            );
            started.ForEach(run => JobGraph.AddPlanning(session, run, Invariant($"plan run {run}")));
        });

    /// <returns>False if it had ended already.</returns>
    public static bool Cancel(Database database, long run) =>
        database.Transact(session => End(session, run, RunState.Cancelled, "It was cancelled."));

    public static void Fail(Session session, long run, Exception error) =>
        End(session, run, StateAfter(error), Faults.Describe(error));

    public static void Publish(Session session, long run, string release, RunResult result)
    {
        session.Execute(
            "UPDATE fertility_cluster.runs SET release = $2, result = $3 WHERE id = $1",
            run,
            release,
            JsonSerializer.Serialize(result, ClusterJson.Default.RunResult)
        );
        var objections = result.HeldBecause is { Count: > 0 } reasons ? string.Join(' ', reasons) : null;
        End(
            session,
            run,
            objections is not null ? RunState.Held
                : result.Failures.Count > 0 ? RunState.Partial
                : RunState.Done,
            objections
        );
    }

    public static bool End(Session session, long run, string state, string? fault)
    {
        if (
            session.Execute(
                "UPDATE fertility_cluster.runs SET state = $2, fault = $3, ended = clock_timestamp(), "
                    + "request = NULL WHERE id = $1 AND is_active",
                run,
                state,
                fault
            ) == 0
        )
        {
            return false;
        }

        session.Execute(
            "UPDATE fertility_cluster.jobs SET state = 'dropped' WHERE run = $1 AND state IN ('waiting', "
                + "'ready', 'queued', 'running')",
            run
        );
        session.Execute("DELETE FROM fertility_cluster.observations WHERE run = $1", run);
        return true;
    }

    private static string StateAfter(Exception error) => Faults.IsRefusal(error) ? RunState.Refused : RunState.Failed;
}
