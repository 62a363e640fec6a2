using System.Text.Json;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>
/// A run's graph and its fan-in. A job counts the inputs that it waits for, and ending a job lowers its successors'
/// counts in the same transaction. So each edge is paid for once, and a crash loses and doubles nothing.
/// The caller holds the lock on the run's row.
/// </summary>
internal static class JobGraph
{
    public static void AddPlanning(Session session, long run, string name)
    {
        session.Execute(
            "INSERT INTO fertility_cluster.jobs (run, number, name, state, "
                + "goes_first) VALUES ($1, $2, $3, 'ready', true)",
            run,
            NextNumber(session, run),
            name
        );
        session.Execute("UPDATE fertility_cluster.runs SET open_jobs = 1 WHERE id = $1", run);
    }

    /// <summary>Replaces what the last round left waiting. Every job comes after its inputs.</summary>
    public static void AddRound(Session session, long run, IReadOnlyList<Job> jobs)
    {
        var first = NextNumber(session, run);
        session.Execute(
            "UPDATE fertility_cluster.jobs SET state = 'dropped' WHERE run = $1 AND state = 'waiting'",
            run
        );
        var successors = jobs.ToDictionary(job => job.Address, _ => new List<int>());
        var waitingFor = new int[jobs.Count];
        for (var i = 0; i < jobs.Count; i++)
        {
            foreach (var input in jobs[i].Inputs.Distinct().Where(successors.ContainsKey))
            {
                successors[input].Add(first + i);
                waitingFor[i]++;
            }
        }

        using (
            var rows = session.Connection.BeginBinaryImport(
                "COPY fertility_cluster.jobs (run, number, name, definition, address, state, "
                    + "waiting_for, successors) FROM STDIN (FORMAT BINARY)"
            )
        )
        {
            foreach (var (i, job) in jobs.Index())
            {
                var definition = JsonSerializer.Serialize(job, EngineJson.Default.Job);
                rows.WriteRow(
                    run,
                    first + i,
                    Session.Storable(job.Name),
                    definition,
                    job.Address,
                    waitingFor[i] == 0 ? "ready" : "waiting",
                    waitingFor[i],
                    successors[job.Address].ToArray()
                );
            }

            rows.Complete();
        }

        session.Execute(
            "UPDATE fertility_cluster.runs SET round = round + 1, open_jobs = $2, "
                + "planned_jobs = ended_jobs + $3 WHERE id = $1",
            run,
            waitingFor.Count(count => count == 0),
            jobs.Count
        );
    }

    /// <summary>Counts a job as ended. The last one of a round is followed by a new plan.</summary>
    /// <returns>Whether another job has become ready.</returns>
    public static bool Advance(Session session, Claim job, IReadOnlyList<int> successors)
    {
        // Each successor is looked up by itself. The planner takes a new run for a small one, and would read all of it
        // for a list.
        var (ready, open) = session
            .Query(
                """
                WITH counted AS (
                    UPDATE fertility_cluster.jobs SET waiting_for = waiting_for - 1, state = CASE waiting_for WHEN 1
                        THEN 'ready' ELSE state END
                    WHERE ctid = ANY(ARRAY(SELECT (SELECT ctid FROM fertility_cluster.jobs
                        WHERE run = $1 AND number = successor) FROM unnest($2) successor))
                    RETURNING waiting_for),
                freed AS (SELECT count(*)::integer AS ready FROM counted WHERE waiting_for = 0)
                UPDATE fertility_cluster.runs SET open_jobs = open_jobs - 1 + ready, ended_jobs = ended_jobs + 1,
                    last_job = $3 FROM freed WHERE id = $1
                RETURNING ready, open_jobs
                """,
                row => (row.GetInt32(0), row.GetInt32(1)),
                job.Run,
                successors.ToArray(),
                job.Name
            )
            .Single();
        if (open == 0)
        {
            AddPlanning(session, job.Run, Invariant($"check and publish run {job.Run}"));
        }

        return ready > 0 || open == 0;
    }

    private static int NextNumber(Session session, long run) =>
        session.Value<int>("SELECT coalesce(max(number), 0) + 1 FROM fertility_cluster.jobs WHERE run = $1", run);
}
