using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Revisions;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Storage;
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
            Assert.Equal(
                (release, release, nvr),
                (
                    cluster.CurrentRelease,
                    cluster.Value<string>("SELECT id FROM fertility.release"),
                    cluster.Value<double>("SELECT nvr FROM fertility.settings")
                )
            );
        var first = cluster.Call("run", cluster.Pipeline(Guarded), "--json").WithStatus(0).Release;
        var revised = cluster.Pipeline(Guarded + "smoothing: {nvr: 300}");

        var held = onCluster
            ? cluster.Finish(cluster.Submit(revised)).Release!
            : cluster.Call("run", revised, "--json").WithStatus(4).Release;

        Shows(first, 30);
        if (onCluster)
        {
            Assert.Contains(
                "pf moves by more than 0",
                cluster.Call("status", "--watch").WithStatus(4).Out,
                StringComparison.Ordinal
            );
            Assert.Empty(Directory.GetFiles(Path.Combine(cluster.Out, "leases")));
        }

        Assert.Contains(
            "needs PostgreSQL",
            Fertility.Call("releases", "promote", "--out", cluster.Out).WithStatus(2).Error,
            StringComparison.Ordinal
        );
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
        int Collect() =>
            cluster
                .Call("gc", "--keep", "0", "--json", "--out", cluster.Out)
                .WithStatus(0)
                .Json.GetProperty("removed_files")
                .GetInt32();
        var pipeline = cluster.Pipeline("indicators: [pf]");
        var old = Fertility.Run(pipeline, cluster.Out).Release;
        Fertility.Run(pipeline, cluster.Out, "--nvr", "300");

        var run = cluster.Submit(pipeline);
        Assert.Equal(0, Collect());
        var ended = cluster.Finish(run);
        Assert.Equal((old, 0), (ended.Release, ended.Result!.Jobs.Computed));

        RunTable.Cancel(cluster.Database, cluster.Submit(pipeline));
        Assert.Contains(
            "With --database",
            Fertility.Call("gc", "--out", cluster.Out).WithStatus(0).Error,
            StringComparison.Ordinal
        );
        Assert.True(Collect() > 0);
        Fertility.Call("verify", "--out", cluster.Out).WithStatus(0);
    }

    [Fact]
    public void AScheduledRunThatIsHeldShowsInTheHealth()
    {
        using var cluster = new TestCluster();
        var first = cluster.Call("run", cluster.Pipeline(Guarded), "--json", "--nvr", "300").WithStatus(0).Release;
        var pipeline = ScheduledPipeline.ReadAll([cluster.Pipeline(Guarded + ScheduleTests.Yearly)])[0];
        var scheduler = new Scheduler(cluster.Database, pipeline);
        scheduler.Tick();
        ScheduleTests.MissYears(cluster);
        scheduler.Tick();

        Assert.Equal((RunState.Held, first), (cluster.Finish(1).State, cluster.CurrentRelease));
        var health = cluster.Database.Use(session =>
            PipelineHealth.Of(session, pipeline, StoreView.Of(cluster.Out), TimeSpan.Zero)
        );
        Assert.Equal(("held", true), (health.Status, health.IsHealthy));
        Assert.Empty(Directory.GetFiles(Path.Combine(cluster.Out, "leases")));
    }

    [Fact]
    public void ABucketIsComparedCollectedAndVerifiedLikeAFolder()
    {
        using var folder = new TempFolder();
        using var client = SharedServers.S3.Client();
        var store = new ArtifactStore(new S3Store(client, S3Address.Parse($"s3://{S3Server.Bucket}/releases")));
        var releases = new ReleaseStore(store.Files);
        ReleaseManifest Run(int nvr)
        {
            var pipeline = PipelineFile.Read(
                folder.Write(
                    "p.yaml",
                    $"sources: [{{simulate: {{countries: 1, years: 1990-1999}}}}]\n"
                        + $"indicators: [pf]\nsmoothing: {{nvr: {nvr}}}"
                )
            );
            using var lease = Lease.ToUse(store.Files, "run");
            return new LocalExecutor(store, 1)
                .Run(Submission.Prepare(pipeline, ReleaseStore.RunKind, false, store, 1, lease).Request)
                .Release;
        }

        var (old, now) = (Run(30), Run(300));
        releases.Name(old, "first");
        var diff = new Diff(store, releases.Resolve("first"), releases.Resolve("run"), 1).Run().Release;
        Assert.Equal(["settings"], releases.Read(diff, RevisionsTable.Schema).Text("cause").Values.Distinct());

        using var gc = Lease.ToCollect(store.Files);
        Assert.Empty(gc.Others());
        new Garbage(store.Files, keep: 0).Remove(gc);
        Assert.Equal(new[] { old.Id, now.Id }.Order(), releases.NewestFirst().Select(release => release.Id).Order());
        Assert.Empty(StoreContents.Parts(store.Files, diff.Id));
        var verification = new Verification(store);
        verification.CheckAll();
        Assert.Equal((2, 0), (verification.Releases.Count, verification.Problems.Count()));
    }
}
