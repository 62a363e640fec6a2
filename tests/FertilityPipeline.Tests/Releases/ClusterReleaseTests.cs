using FertilityPipeline.Cluster;
using FertilityPipeline.Tests.Cluster;

namespace FertilityPipeline.Tests.Releases;

public sealed class ClusterReleaseTests
{
    private const string Guarded = "indicators: [pf]\npublish: {postgres: true, max_revision: {pf: 0}}\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PostgresFollowsAHoldAPromotionAndARollback(bool onCluster)
    {
        using var cluster = new TestCluster();
        void Shows(string release, double nvr) =>
            Assert.Equal((release, release, nvr), (cluster.CurrentRelease, cluster.Value<string>("SELECT id FROM fertility.release"), cluster.Value<double>("SELECT nvr FROM fertility.settings")));
        var first = cluster.Call("run", cluster.Pipeline(Guarded), "--json").WithStatus(0).Release;
        var revised = cluster.Pipeline(Guarded + "smoothing: {nvr: 300}");

        var held = onCluster ? cluster.Finish(cluster.Submit(revised)).Release! : cluster.Call("run", revised, "--json").WithStatus(4).Release;

        Shows(first, 30);
        if (onCluster)
        {
            Assert.Contains("pf moves by more than 0", cluster.Call("status", "--watch").WithStatus(4).Out, StringComparison.Ordinal);
            Assert.Empty(Directory.GetFiles(Path.Combine(cluster.Out, "leases")));
        }

        Assert.Contains("needs PostgreSQL", Fertility.Call("releases", "promote", "--out", cluster.Out).WithStatus(2).Error, StringComparison.Ordinal);
        cluster.Execute("ALTER TABLE fertility_data.settings ADD CONSTRAINT refuses CHECK (nvr < 100)");
        cluster.Call("releases", "promote", "--out", cluster.Out).WithStatus(1);
        Shows(first, 30);
        cluster.Execute("ALTER TABLE fertility_data.settings DROP CONSTRAINT refuses");
        cluster.Call("releases", "promote", "--out", cluster.Out).WithStatus(0);
        Shows(held, 300);
        cluster.Call("releases", "rollback", "--out", cluster.Out).WithStatus(0);
        Shows(first, 30);

        Fertility.Call("releases", "promote", held, "--files-only", "--out", cluster.Out).WithStatus(0);
        Assert.Equal(first, cluster.Value<string>("SELECT id FROM fertility.release"));
        cluster.Call("releases", "promote", "run", "--out", cluster.Out).WithStatus(0);
        Shows(held, 300);
    }

    [Fact]
    public void GcLeavesAloneARunThatWaitsForAWorkerUntilItEnds()
    {
        using var cluster = new TestCluster();
        int Collect() => cluster.Call("gc", "--keep", "0", "--json", "--out", cluster.Out).WithStatus(0).Json.GetProperty("removed_files").GetInt32();
        var pipeline = cluster.Pipeline("indicators: [pf]");
        var old = Fertility.Run(pipeline, cluster.Out).Release;
        Fertility.Run(pipeline, cluster.Out, "--nvr", "300");

        var run = cluster.Submit(pipeline);
        Assert.Equal(0, Collect());
        var ended = cluster.Finish(run);
        Assert.Equal((old, 0), (ended.Release, ended.Result!.Jobs.Computed));

        RunTable.Cancel(cluster.Database, cluster.Submit(pipeline));
        Assert.Contains("With --database", Fertility.Call("gc", "--out", cluster.Out).WithStatus(0).Error, StringComparison.Ordinal);
        Assert.True(Collect() > 0);
        Fertility.Call("verify", "--out", cluster.Out).WithStatus(0);
    }
}
