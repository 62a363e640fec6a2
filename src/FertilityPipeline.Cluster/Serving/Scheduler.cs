using System.Diagnostics;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Submits one pipeline's runs. A run covers all the occurrences before it, so downtime or a slow run is caught up
/// once. The schedule advances in the transaction that submits, and only from the value that was read: of two
/// schedulers one wins, and one that is killed has changed nothing.
/// </summary>
internal sealed class Scheduler(Database database, ScheduledPipeline pipeline)
{
    private Stopwatch? _outage;

    /// <summary>
    /// The time up to which occurrences have had their run, and the database's clock. A new pipeline starts from now.
    /// </summary>
    public static (DateTime Covered, DateTime Now) Position(Session session, ScheduledPipeline pipeline)
    {
        session.Execute(
            "INSERT INTO fertility_cluster.schedules VALUES ($1, now()) ON CONFLICT DO NOTHING",
            pipeline.Store
        );
        return session
            .Query(
                "SELECT covered_until, now() FROM fertility_cluster.schedules WHERE store = $1",
                row => (row.GetDateTime(0), row.GetDateTime(1)),
                pipeline.Store
            )
            .Single();
    }

    public void Tick()
    {
        var (covered, now) = database.Use(session => Position(session, pipeline));
        var occurrence = new Occurrence(pipeline.Name, pipeline.NextAfter(covered));
        if (occurrence.Due > now || database.Transact(IsBusy))
        {
            return;
        }

        var add = Prepare(occurrence, out var lease);
        using var untilTheRunHasItsOwn = lease;
        var run = database.Transact(session =>
            session.Execute(
                "UPDATE fertility_cluster.schedules SET covered_until = now() WHERE store = $1 AND covered_until = $2",
                pipeline.Store,
                covered
            ) == 1
                ? add(session)
                : 0
        );
        _outage = null;
        if (run > 0)
        {
            database.Log(Invariant($"{pipeline.Name}: run {run}, due at {occurrence.Due:u}."));
            RunTable.StartWaiting(database);
            JobQueue.Dispatch(database);
        }
    }

    private bool IsBusy(Session session)
    {
        // After an upgrade, a run that no worker will ever take must not block the schedule.
        var stranded = session.Column<long>(
            """
            SELECT id FROM fertility_cluster.runs r WHERE is_active AND store = $1 AND kind = $2
                AND method_version <> $3
            AND NOT EXISTS (SELECT FROM fertility_cluster.workers WHERE method_version = r.method_version
                AND seen > now() - $4)
            """,
            pipeline.Store,
            ReleaseStore.RunKind,
            AllStages.MethodVersion,
            Timing.Outage
        );
        stranded.ForEach(run =>
            RunTable.End(
                session,
                run,
                RunState.Cancelled,
                "No worker of its method version was left when the next run fell due."
            )
        );
        return session.Value<bool>(
            "SELECT EXISTS (SELECT FROM fertility_cluster.runs WHERE is_active AND store = $1 AND kind = $2)",
            pipeline.Store,
            ReleaseStore.RunKind
        );
    }

    /// <summary>Reads the sources, and says what to record: a run, or why there is none.</summary>
    private Func<Session, long> Prepare(Occurrence occurrence, out Lease? lease)
    {
        lease = null;
        try
        {
            var definition = pipeline.Load();
            var store = new ArtifactStore(ObjectStores.OpenShared(pipeline.Store));
            if (!StoreFormat.IsMarked(store.Files) && HasPublished())
            {
                throw new IOException(StoreView.Lost(pipeline.Store));
            }

            if (definition.PublishesToPostgres)
            {
                new PostgresPublisher(database, store.Files).CheckOwner();
            }

            lease = Lease.ToUse(store.Files, pipeline.Name);
            var submission = Submission.Prepare(
                definition,
                ReleaseStore.RunKind,
                replace: false,
                store,
                Environment.ProcessorCount,
                lease
            );
            foreach (
                var note in submission
                    .Skipped.Select(file => $"skipped {file.Path}: {file.Reason}")
                    .Concat(submission.Warnings)
            )
            {
                database.Log($"{pipeline.Name}: {note}");
            }

            var run = PreparedRun.Of(submission.Request, store, replaces: false);
            return session => RunTable.Add(session, run, occurrence);
        }
        catch (Exception error) when (error is not (DatabaseException or OperationCanceledException))
        {
            lease?.Dispose();
            if (StoreFaults.MayPass(error) && (_outage ??= Stopwatch.StartNew()).Elapsed < Timing.Outage)
            {
                throw;
            }

            database.Log($"{pipeline.Name}: {Faults.Describe(error)}");
            return session => RunTable.AddFailed(session, pipeline.Store, occurrence, error);
        }
    }

    private bool HasPublished() => database.Use(session => StoreView.HadRelease(session, pipeline.Store));
}
