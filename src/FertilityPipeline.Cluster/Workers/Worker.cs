using System.Diagnostics;
using System.Security.Cryptography;
using FertilityPipeline.Engine.Runs;
using Hangfire;
using Hangfire.Server;
using Hangfire.States;

namespace FertilityPipeline.Cluster;

/// <summary>A worker process: Hangfire's threads, a heartbeat and a reconciler.</summary>
internal sealed class Worker(Database database, int threads)
{
    private readonly Database _impatient = database with { Patience = TimeSpan.Zero };

    // In a container the machine's name and the process id can both recur.
    private readonly Leases _leases = new(
        Invariant(
            $"{Environment.MachineName}:{Environment.ProcessId}:"
                + $"{RandomNumberGenerator.GetHexString(4, lowercase: true)}"
        ),
        database.Stop
    );

    /// <summary>When the heartbeat last failed, as a <see cref="Stopwatch"/> timestamp; 0 for never.</summary>
    private long _lastOutage;

    /// <summary>Works until the database's stop token is cancelled. An outage of any length is waited out.</summary>
    public void Run()
    {
        Thread[] routines =
        [
            Routine.Start("The heartbeat", Timing.Beat, database, Beat),
            Routine.Start("The reconciler", Timing.Beat, database, Reconcile),
            Routine.Start("Tidying", TimeSpan.FromHours(1), database, () => Reconciler.Forget(database)),
        ];
        using (StartServer())
        {
            database.Log(
                Invariant(
                    $"Worker {_leases.Worker} is ready: "
                        + $"--threads {threads}, method version {AllStages.MethodVersion}, {database}."
                )
            );
            database.Stop.WaitHandle.WaitOne();
        }

        Array.ForEach(routines, routine => routine.Join(Timing.Beat));
        try
        {
            _impatient.Use(session =>
                session.Execute("DELETE FROM fertility_cluster.workers WHERE name = $1", _leases.Worker)
            );
        }
        catch (DatabaseException outage)
        {
            database.Log(outage.Message);
        }
    }

    private BackgroundProcessingServer StartServer()
    {
        var queues = JobQueue.Names(AllStages.MethodVersion);
        var performer = new BackgroundJobPerformer(
            JobQueue.Filters,
            new Activation(new Delivery(database with { Patience = TimeSpan.MaxValue }, _leases)),
            taskScheduler: null
        );
        var worker = new Hangfire.Server.Worker(queues, performer, new BackgroundJobStateChanger(JobQueue.Filters));
        return new BackgroundProcessingServer(
            JobQueue.Storage(database),
            [worker.UseBackgroundPool(threads)],
            new Dictionary<string, object> { ["Queues"] = queues, ["WorkerCount"] = threads },
            new BackgroundProcessingServerOptions
            {
                // Hangfire's own waits grow to minutes during an outage, and would outlast it.
                RetryDelay = _ => Timing.Beat * (0.5 + Random.Shared.NextDouble()),
                RestartDelay = Timing.Beat,
                ShutdownTimeout = TimeSpan.FromSeconds(8),
            }
        );
    }

    private void Beat()
    {
        try
        {
            _impatient.Use(session =>
            {
                _leases.Renew(session);
                return session.Execute(
                    "INSERT INTO fertility_cluster.workers VALUES ($1, $2, $3, $4, "
                        + "now()) ON CONFLICT (name) DO UPDATE SET seen = now()",
                    _leases.Worker,
                    Environment.MachineName,
                    AllStages.MethodVersion,
                    threads
                );
            });
        }
        catch (DatabaseException)
        {
            Volatile.Write(ref _lastOutage, Stopwatch.GetTimestamp());
            throw;
        }
    }

    private void Reconcile()
    {
        // After an outage every lease has run out, though its worker lives. They get the time to renew them.
        if (
            Volatile.Read(ref _lastOutage) is var outage
            && (outage == 0 || Stopwatch.GetElapsedTime(outage) > Timing.Lease / 2)
        )
        {
            Reconciler.TakeBack(_impatient);
        }

        RunTable.StartWaiting(_impatient);
        JobQueue.Dispatch(_impatient);
    }

    private sealed class Activation(Delivery delivery) : JobActivator
    {
        public override object ActivateJob(Type jobType) => delivery;
    }
}
