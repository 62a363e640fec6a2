using System.Diagnostics;
using System.Globalization;
using FertilityPipeline.Engine.Runs;
using Hangfire;
using Hangfire.Common;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;

namespace FertilityPipeline.Cluster;

/// <summary>Hangfire's side: its storage, its queues, and the passing of ready jobs into them.</summary>
internal static class JobQueue
{
    private const int Batch = 100;

    static JobQueue() =>
        GlobalConfiguration
            .Configuration.SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UseRecommendedSerializerSettings()
            .UseNoOpLogProvider();

    /// <summary>Without Hangfire's automatic retries: only our own table knows what should be tried again.</summary>
    public static JobFilterCollection Filters { get; } = new() { new StatisticsHistoryAttribute() };

    private static PostgreSqlStorageOptions Options =>
        new()
        {
            SchemaName = Schema.Queue,
            PrepareSchemaIfNecessary = false,
            EnableTransactionScopeEnlistment = true,
            QueuePollInterval = Timing.QueuePoll,
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = Timing.Lease,
            DistributedLockTimeout = Timing.Lease,
        };

    /// <summary>
    /// Hangfire serves queues in alphabetical order. First come plans and the jobs of lost workers, then the
    /// database's runs, and last sweeps and other studies.
    /// </summary>
    public static string[] Names(string methodVersion) =>
        [$"a_first_{methodVersion}", $"b_run_{methodVersion}", $"c_study_{methodVersion}"];

    public static JobStorage Storage(Database database) =>
        new PostgreSqlStorage(new NpgsqlConnectionFactory(database.Secret, Options), Options);

    /// <summary>
    /// Enqueues ready jobs, each in the transaction that marks it as queued. It stops after a beat and leaves the rest
    /// to the reconcilers, so that a huge round does not keep every thread from a dead worker's job.
    /// </summary>
    public static void Dispatch(Database database)
    {
        var clock = Stopwatch.StartNew();
        while (database.TransactWithQueue(DispatchBatch) == Batch && clock.Elapsed < Timing.Beat)
        {
            database.Stop.ThrowIfCancellationRequested();
        }
    }

    /// <returns>Hangfire's id for the delivery.</returns>
    public static long Enqueue(IBackgroundJobClient client, long run, int number, string name, string queue) =>
        long.Parse(
            client.Create(
                new Hangfire.Common.Job(
                    typeof(Delivery),
                    typeof(Delivery).GetMethod(nameof(Delivery.Run)),
                    run,
                    number,
                    name
                ),
                new EnqueuedState(queue)
            ),
            CultureInfo.InvariantCulture
        );

    private static int DispatchBatch(Session session)
    {
        var jobs = session.Query(
            """
            SELECT run, number, name, method_version, goes_first, kind FROM (
                SELECT run, number, name, goes_first FROM fertility_cluster.jobs WHERE state = 'ready'
                    AND not_before <= now()
                ORDER BY goes_first DESC, run, number LIMIT $1 FOR UPDATE SKIP LOCKED) ready
            JOIN fertility_cluster.runs ON id = run ORDER BY run, number
            """,
            row =>
                (
                    Run: row.GetInt64(0),
                    Number: row.GetInt32(1),
                    Name: row.GetString(2),
                    Queue: Names(row.GetString(3))[
                        row.GetBoolean(4) ? 0
                        : row.GetString(5) == ReleaseStore.RunKind ? 1
                        : 2
                    ]
                ),
            Batch
        );
        if (jobs.Count > 0)
        {
            var storage = new PostgreSqlStorage(
                new ExistingNpgsqlConnectionFactory(session.Connection, Options),
                Options
            );
            var client = new BackgroundJobClient(storage, Filters) { RetryAttempts = 0 };
            foreach (var (run, number, name, queue) in jobs)
            {
                var ticket = Enqueue(client, run, number, name, queue);
                session.Execute(
                    "UPDATE fertility_cluster.jobs SET state = 'queued', ticket = $3 WHERE run = $1 AND number = $2",
                    run,
                    number,
                    ticket
                );
            }
        }

        return jobs.Count;
    }
}
