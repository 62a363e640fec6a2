using System.Diagnostics;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Storage;
using Hangfire;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>
/// Real processes on simulated data. A release's ID hashes every byte of its tables, so an equal ID means equal values.
/// </summary>
public sealed class FaultTests
{
    [Fact]
    public void Three_workers_give_the_in_process_release_though_the_scheduler_is_killed()
    {
        var input = LargeDatabase.Input;
        using var cluster = new TestCluster();
        var pipeline = cluster.Folder.Write(
            "large.yaml",
            $"out: out\nsources: ['{input}']\nschedule: {{cron: '* * * * * *'}}\n"
        );

        // All four meet an empty database.
        List<Daemon> workers = [cluster.StartWorker(), cluster.StartWorker(), cluster.StartWorker()];
        var scheduler = cluster.Start("serve", pipeline, "--listen", "127.0.0.1:0");
        scheduler.WaitFor("large.yaml: run 1").Kill();
        Assert.True(cluster.Run(1).IsActive);

        Assert.Equal(RunState.Done, cluster.AwaitEnd(1).State);
        Assert.Equal(TestCluster.CurrentIn(LargeDatabase.Out), cluster.CurrentRelease);
        Assert.Equal(3, cluster.Value<long>("SELECT count(DISTINCT worker) FROM fertility_cluster.jobs"));
        Assert.Equal(0, cluster.Call("worker", "--check").Status);
        Assert.All(workers, worker => Assert.Equal(0, worker.Terminate()));
        Assert.Equal(1, cluster.Call("worker", "--check").Status);
    }

    [Fact]
    public void A_job_per_country_year_gives_the_in_process_release_after_every_kind_of_fault()
    {
        var input = LargeDatabase.Input;
        using var server = new PostgresServer();
        using var cluster = new TestCluster(server);
        var submitter = cluster.Start("run", input, "--out", cluster.Out, "--cluster", "--set", "jobs.years_per_job=1");
        submitter.WaitFor("Submitted run 1").Kill();

        // The last job is held back, so that on no machine can the run end before the faults do.
        Assert.Null(cluster.Deliver(cluster.Fetch()));
        Assert.Equal(
            1,
            cluster.Execute(
                "UPDATE fertility_cluster.jobs SET not_before = 'infinity' WHERE number = "
                    + "(SELECT max(number) FROM fertility_cluster.jobs)"
            )
        );
        Assert.InRange(cluster.Jobs("name LIKE 'table %'"), 1000, 2000);
        TruncateObservations(cluster);
        DeliverTwice(cluster);

        var (victim, survivor) = (cluster.StartWorker(), cluster.StartWorker());
        cluster.WaitUntil(() => cluster.Jobs("state = 'done' AND name LIKE 'adjust %'") > 0, "a country is adjusted");
        var orphan = KillInMidJob(cluster, victim);
        Truncate(
            cluster,
            cluster.Value<string>(
                "SELECT address FROM fertility_cluster.jobs WHERE state = 'done' AND name LIKE 'adjust %'"
            )
        );
        TakeTheStoreAway(cluster, survivor);

        var done = cluster.Jobs("state = 'done'");
        cluster.WaitUntil(() => cluster.Jobs("state = 'done'") > done + 10, "work goes on");
        server.Crash();
        var outage = Stopwatch.StartNew();
        cluster.StartWorker().WaitFor("Trying again");
        cluster.StartWorker();
        cluster.WaitUntil(() => outage.Elapsed > TimeSpan.FromMinutes(1), "a minute has passed");
        server.Start();

        cluster.Execute("UPDATE fertility_cluster.jobs SET not_before = '-infinity' WHERE not_before = 'infinity'");
        var run = cluster.AwaitEnd(1);
        Assert.True(run.State == RunState.Done, $"{run}\n{cluster.Logs}");
        Assert.Equal(TestCluster.CurrentIn(LargeDatabase.Out), cluster.CurrentRelease);
        Assert.Equal(1, cluster.Jobs($"number = {orphan} AND lost_workers > 0 AND attempts > 1"));
        Assert.Contains("Restored the observations", cluster.Logs, StringComparison.Ordinal);
        Assert.Contains("works again", survivor.Log, StringComparison.Ordinal);
    }

    private static void TruncateObservations(TestCluster cluster) =>
        Truncate(cluster, cluster.Value<string>("SELECT min(address) FROM fertility_cluster.observations"));

    private static void Truncate(TestCluster cluster, string address)
    {
        var largest = new ArtifactStore(new FolderStore(cluster.Out))
            .Get(address)
            .Tables.Values.MaxBy(file => file.Bytes)!;
        using var file = File.OpenWrite(
            Directory.GetFiles(cluster.Out, $"{largest.Sha256}.parquet", SearchOption.AllDirectories).Single()
        );
        file.SetLength(file.Length / 2);
    }

    private static void DeliverTwice(TestCluster cluster)
    {
        var client = new BackgroundJobClient(JobQueue.Storage(cluster.Database), JobQueue.Filters);
        foreach (
            var number in cluster.Column<int>(
                "SELECT number FROM fertility_cluster.jobs WHERE state IN ('queued', 'done')"
            )
        )
        {
            JobQueue.Enqueue(client, 1, number, "again", JobQueue.Names(AllStages.MethodVersion)[1]);
        }
    }

    /// <returns>The job that it had in hand.</returns>
    private static int KillInMidJob(TestCluster cluster, Daemon worker)
    {
        var job = 0;
        cluster.WaitUntil(
            () =>
            {
                // A commit that is on its way lands before the look.
                worker.Signal("STOP");
                Thread.Sleep(200);
                job = cluster.Value<int>(
                    "SELECT number FROM fertility_cluster.jobs WHERE state = 'running' "
                        + "AND worker LIKE $1 FOR UPDATE SKIP LOCKED",
                    $"%:{worker.Id}:%"
                );
                worker.Signal(job > 0 ? "KILL" : "CONT");
                return job > 0;
            },
            "the worker is caught in a job"
        );
        return job;
    }

    /// <summary>As with a lost mount, what is written meanwhile is hidden when the store comes back.</summary>
    private static void TakeTheStoreAway(TestCluster cluster, Daemon worker)
    {
        Directory.Move(cluster.Out, cluster.Folder["away"]);
        cluster.WaitUntil(
            () => cluster.Run(1).Fault?.Contains("does not see the store", StringComparison.Ordinal) == true,
            "status names the outage"
        );
        worker.Signal("STOP");
        if (Directory.Exists(cluster.Out))
        {
            Directory.Delete(cluster.Out, recursive: true);
        }

        Directory.Move(cluster.Folder["away"], cluster.Out);
        worker.Signal("CONT");
    }
}
