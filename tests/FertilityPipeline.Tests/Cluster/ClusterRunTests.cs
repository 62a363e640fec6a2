using FertilityPipeline.Cluster;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>What the user of <c>--cluster</c>, <c>status</c> and <c>cancel</c> sees.</summary>
public sealed class ClusterRunTests
{
    [Fact]
    public void A_cluster_prints_what_one_process_prints()
    {
        using var cluster = new TestCluster();
        cluster.StartWorker();
        var (pipeline, local) = (cluster.Pipeline(), cluster.Folder["local"]);
        var poison = cluster.Folder.Write("poison.csv", Poison("BAD"));
        string[][] calls =
        [
            ["run", pipeline, "--json"],
            ["run", pipeline],
            ["sweep", pipeline, "--nvr", "10,100", "--json"],
            ["run", pipeline, poison, "--set", "table.open_parity=2", "--json"],
            ["run", poison, "--set", "table.open_parity=2", "--replace"],
        ];
        foreach (var (call, status) in calls.Zip([0, 0, 0, 3, 2]))
        {
            var expected = Fertility.Call([.. call, "--out", local]).WithStatus(status);
            var actual = cluster.Call([.. call, "--out", cluster.Out, "--cluster"]).WithStatus(status);
            Assert.Equal(expected.Out.Replace(local, cluster.Out, StringComparison.Ordinal), actual.Out);
            Assert.EndsWith(expected.Error, actual.Error, StringComparison.Ordinal);
        }

        // The poisoned country failed once, is named, and the others were published.
        Assert.Equal(
            [1],
            cluster.Column<int>("SELECT attempts FROM fertility_cluster.jobs WHERE run = 4 AND state = 'failed'")
        );
        Assert.Equal("BAD", cluster.Status(4).GetProperty("failed_countries").EnumerateArray().Single().GetString());
        Assert.Contains(
            "BAD failed: The intensities of 2000",
            cluster.Call("status", "4", "--watch").WithStatus(3).Out,
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["simulated-1", "simulated-2"],
            Fertility.Table(cluster.Out, "comparison").Select(row => row.Country).Distinct()
        );
    }

    [Fact]
    public void A_full_disk_fails_the_run_at_once_and_leaves_the_last_release_current()
    {
        var unshare = Machine.Program("unshare");
        using var cluster = new TestCluster();
        var before = Fertility.Run(cluster.Pipeline(), cluster.Out).Release;

        // The worker alone sees a file system of one page where the store's files are first written.
        string[] onSmallDisk =
        [
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            "mount -t tmpfs -o size=4k none \"$0\" && exec \"$@\"",
            Path.Combine(cluster.Out, "tmp"),
        ];
        Assert.SkipUnless(
            Machine.Call(unshare, [.. onSmallDisk, "true"]).Status == 0,
            "this user may not make a mount namespace"
        );
        cluster.Keep(
            Daemon.Start(
                unshare,
                [.. onSmallDisk, Path.Combine(AppContext.BaseDirectory, "fertility"), "worker", "--threads", "1"],
                cluster.Variables
            )
        );

        var result = cluster.Call("run", cluster.Pipeline(), "--nvr", "100", "--cluster").WithStatus(1);
        Assert.Contains("No space left on device", result.Error, StringComparison.Ordinal);
        Assert.Equal(0, cluster.Jobs("attempts > 1"));
        Assert.Equal(before, cluster.CurrentRelease);
    }

    [Fact]
    public void A_cancelled_run_publishes_nothing_and_the_next_reuses_its_work()
    {
        using var cluster = new TestCluster();
        var run = cluster.Submit(cluster.Pipeline());
        Assert.Contains(
            "No worker of method version",
            cluster.Call("status").WithStatus(0).Out,
            StringComparison.Ordinal
        );
        var last = cluster.WorkUntil("check and publish");
        var claim = Claim.Take(cluster.Database, last.Run, last.Number, "test")!;
        var leases = new Leases("test", CancellationToken.None);
        using var lease = leases.Hold(claim);
        cluster.Database.Transact(leases.Renew);
        Assert.False(lease.Cancellation.IsCancellationRequested);

        cluster.Call("cancel").WithStatus(0);
        cluster.Database.Transact(leases.Renew);
        Assert.True(lease.Cancellation.IsCancellationRequested);
        Assert.Equal("cancelled", cluster.Status(run).GetProperty("state").GetString());
        Assert.Null(cluster.CurrentRelease);

        Assert.Equal(0, cluster.Finish(cluster.Submit(cluster.Pipeline())).Result!.Jobs.Computed);
        Assert.Contains("ended already", cluster.Call("cancel", "2").WithStatus(2).Error, StringComparison.Ordinal);
        Assert.Contains("no run 9", cluster.Call("cancel", "9").WithStatus(2).Error, StringComparison.Ordinal);
    }

    /// <summary>
    /// Intensities alone cannot be pooled into a lower open parity, and only the ingest job finds that out.
    /// </summary>
    internal static string Poison(string country) =>
        "country,year,age,parity,intensity\n"
        + string.Concat(
            from age in Enumerable.Range(15, 35)
            from parity in Enumerable.Range(0, 5)
            select $"{country},2000,{age},{parity},0.05\n"
        );
}
