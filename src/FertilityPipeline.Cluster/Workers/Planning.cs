using System.Text.Json;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>The run cannot go on, and trying again will not help.</summary>
internal sealed class RunFailedException(string message) : IOException(message);

/// <summary>The job between a run's rounds: it plans the next one or, with nothing left to do, publishes.</summary>
internal sealed class Planning(Database database, Claim claim, ArtifactStore store)
{
    private readonly ReleaseStore _releases = new(store.Files);

    public void Run(CancellationToken cancellation)
    {
        if (database.Use(Read) is not [var run])
        {
            return;
        }

        var failures = database.Use(session =>
            session.Query(
                "SELECT country, observations, fault FROM fertility_cluster.jobs WHERE run = $1 "
                    + "AND fault IS NOT NULL AND state = 'failed' ORDER BY number",
                row => new JobFailure(row.GetString(0), row.GetString(1), row.GetString(2)),
                claim.Run
            )
        );
        for (var round = run.Round; round < Plan.MaxRounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var plan = MakePlan(run.Request, failures);
                if (plan.Pending.Count == 0)
                {
                    Publish(run, new PendingRelease(plan, store));
                }
                else
                {
                    // A worker that froze in mid-COPY would hold the run's lock, as one that publishes does.
                    PublicationTurn.Transact(database, session =>
                    {
                        if (claim.End(session, "done"))
                        {
                            JobGraph.AddRound(session, claim.Run, plan.Pending);
                        }
                    });
                }

                return;
            }
            catch (DamagedArtifactException damaged)
            {
                database.Log(damaged.Message);
            }
        }

        throw new RunFailedException($"Files in {store.Files.Location} keep being lost or damaged. Check the disk.");
    }

    /// <summary>
    /// A plan takes missing observations for a failed country, so it counts only if they were there throughout.
    /// </summary>
    private Plan MakePlan(RunRequest request, List<JobFailure> failures)
    {
        bool Mend()
        {
            SharedStore.Require(claim.Store);
            return ObservationCopies.Mend(database, claim.Run, store);
        }

        Mend();
        var plan = Plan.Make(request, failures, store);
        return plan.Failures.Count > 0 && Mend()
            ? throw new DamagedArtifactException(ObservationArtifact.Folder)
            : plan;
    }

    private void Publish(StoredRun run, PendingRelease pending)
    {
        var release = pending.Release;
        var computed = database
            .Use(session =>
                session.Column<string>(
                    "SELECT address FROM fertility_cluster.jobs WHERE run = $1 AND computed",
                    claim.Run
                )
            )
            .ToHashSet();
        void Conclude(Session session)
        {
            // The store is slower to answer than the database.
            session.Execute("SET LOCAL idle_in_transaction_session_timeout = '2min'");
            if (!claim.End(session, "done"))
            {
                throw new RunFailedException("Another worker has taken the job over, or the run was cancelled.");
            }

            var outcome = pending.Conclude(computed, run.Replaces, (_, check) =>
                MakeCurrent(session, run, release, check)
            );
            SharedStore.Require(claim.Store);
            RunTable.Publish(
                session,
                claim.Run,
                release.Id,
                new RunResult(outcome.IsNew, outcome.Jobs, outcome.Failures, outcome.HeldBecause)
            );
        }

        var publisher = pending.GoesToPostgres ? new PostgresPublisher(database, store.Files, run.Replaces) : null;
        if (publisher is null)
        {
            database.Transact(Conclude);
        }
        else
        {
            publisher.Load(release, Conclude);
        }

        database.Log(
            Invariant(
                $"Run {claim.Run} {(pending.IsHeld ? "held" : "published")} release {release.Id} in {claim.Store}."
            )
        );
        RunLeases.RemoveEnded(database, store.Files);
        publisher?.Tidy();
    }

    /// <summary>
    /// Runs queue here, so one may end long after it was submitted. It then gives way to what came meanwhile.
    /// </summary>
    private bool MakeCurrent(Session session, StoredRun run, ReleaseManifest release, Action<string?> check)
    {
        void Allow(string? current)
        {
            // If the transaction still lives, so does its lock on the run, and no later run has started.
            session.Execute("SELECT 1");
            if (current is not null && current != release.Id && !run.Predecessors.Contains(current))
            {
                throw new RunFailedException(
                    $"Release {current} became current after this run was submitted, and stays current. "
                        + "Run again to replace it."
                );
            }

            check(current);
        }

        var isSwitched = _releases.MakeCurrent(
            release,
            Allow,
            new ReleaseMove(ReleaseMove.Published, run.Request.PublishesToPostgres)
        );

        // An earlier attempt at this job may have switched already.
        return isSwitched || !run.Predecessors.Contains(release.Id);
    }

    private List<StoredRun> Read(Session session) =>
        session.Query(
            """
            SELECT request, round, replaces, base_release,
                (SELECT release FROM fertility_cluster.runs WHERE (store, kind) = (r.store, r.kind) AND id <> r.id
                    AND state IN ('done', 'partial') ORDER BY ended DESC LIMIT 1)
            FROM fertility_cluster.runs r WHERE id = $1 AND is_active
            """,
            row => new StoredRun(
                JsonSerializer.Deserialize(row.GetString(0), EngineJson.Default.RunRequest)!,
                row.GetInt32(1),
                row.GetBoolean(2),
                [row.Get<string>(3), row.Get<string>(4)]
            ),
            claim.Run
        );

    /// <summary>
    /// A run may displace its predecessors: the release that was current at its submission, and that of the run before
    /// it.
    /// </summary>
    private sealed record StoredRun(RunRequest Request, int Round, bool Replaces, string?[] Predecessors);
}
