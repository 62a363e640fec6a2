using System.Text.Json;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>
/// One attempt at a job. Only the latest attempt may record anything, so a worker that was given up for dead, or a
/// second delivery, changes nothing. <c>Job</c> is null for the job that plans and publishes.
/// </summary>
internal sealed record Claim(
    long Run,
    int Number,
    int Attempt,
    string Name,
    string Store,
    Job? Job,
    IReadOnlyList<int> Successors,
    int LostWorkers
)
{
    private const string IsThis = "run = $1 AND number = $2 AND attempts = $3 AND state = 'running'";

    /// <summary>Null if the job is taken, ended or cancelled, or belongs to another method version.</summary>
    /// <remarks>
    /// <c>concat</c> hides the index of queued jobs from the planner, whose statistics may call it empty.
    /// </remarks>
    public static Claim? Take(Database database, long run, int number, string worker) =>
        database
            .Use(session =>
                session.Query(
                    """
                    UPDATE fertility_cluster.jobs j
                    SET state = 'running', attempts = attempts + 1, worker = $3, lease = now() + $4, started = now()
                    FROM fertility_cluster.runs r
                    WHERE run = $1 AND number = $2 AND concat(j.state) = 'queued' AND r.id = $1 AND method_version = $5
                    RETURNING attempts, name, store, definition, successors, lost_workers
                    """,
                    row => new Claim(
                        run,
                        number,
                        row.GetInt32(0),
                        row.GetString(1),
                        row.GetString(2),
                        row.Get<string>(3) is { } json
                            ? JsonSerializer.Deserialize(json, EngineJson.Default.Job)
                            : null,
                        row.GetFieldValue<int[]>(4),
                        row.GetInt32(5)
                    ),
                    run,
                    number,
                    worker,
                    Timing.Lease,
                    AllStages.MethodVersion
                )
            )
            .SingleOrDefault();

    /// <summary>Locks the run and ends the job.</summary>
    /// <returns>False if this attempt no longer counts.</returns>
    public bool End(Session session, string state, bool computed = false, JobFailure? failure = null)
    {
        session.Execute("SELECT FROM fertility_cluster.runs WHERE id = $1 FOR UPDATE", Run);
        return session.Execute(
                "UPDATE fertility_cluster.jobs SET state = $4, computed = $5, fault = $6, country = $7, "
                    + $"observations = $8, ended = clock_timestamp() WHERE {IsThis}",
                Run,
                Number,
                Attempt,
                state,
                computed,
                failure?.Message,
                failure?.Country,
                failure?.Observations
            ) == 1;
    }

    /// <summary>
    /// Hands the job back for any worker to try, after a wait that doubles. It keeps its queue, or an outage would put
    /// a whole sweep first.
    /// </summary>
    /// <returns>False if the fault has lasted too long.</returns>
    public bool Postpone(Session session, string fault)
    {
        var wait = TimeSpan.FromSeconds(Math.Min(15, Math.Pow(2, Attempt - 1)) * (0.5 + Random.Shared.NextDouble()));
        if (
            session.Value<bool>(
                $"SELECT faulty_since < now() - $4 FROM fertility_cluster.jobs WHERE {IsThis}",
                Run,
                Number,
                Attempt,
                Timing.Outage
            )
        )
        {
            return false;
        }

        session.Execute(
            $"""
            UPDATE fertility_cluster.jobs SET state = 'ready', not_before = now() + $4, fault = $5,
                faulty_since = coalesce(faulty_since, now())
            WHERE {IsThis}
            """,
            Run,
            Number,
            Attempt,
            wait,
            fault
        );
        return true;
    }

    /// <summary>Hands the job back at once, because its worker is stopping.</summary>
    public void HandBack(Session session) =>
        session.Execute(
            $"UPDATE fertility_cluster.jobs SET state = 'ready', goes_first = true WHERE {IsThis}",
            Run,
            Number,
            Attempt
        );
}
