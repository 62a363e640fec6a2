using FertilityPipeline.Cluster;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Cluster;

public sealed class S3Tests
{
    [Fact]
    public void A_bucket_keeps_a_stores_promises()
    {
        using var client = SharedServers.S3.Client();
        var store = new RetryingStore(new S3Store(client, S3Address.Parse($"s3://{S3Server.Bucket}/odd name+/é/")));
        Assert.Equal($"s3://{S3Server.Bucket}/odd name+/é", store.Location);
        Assert.Equal((null, null, 0), (store.OpenRead("a/b"), store.SizeOf("a/b"), store.List("a").Count));

        var large = new byte[5 << 20];
        new Random(1).NextBytes(large);
        store.Write("a/large", new MemoryStream(large));
        store.Write("a/folder/small", new MemoryStream([1]));
        Assert.True(large.AsSpan().SequenceEqual(store.ReadAll("a/large")));
        Assert.Equal(large.Length, store.SizeOf("a/large"));
        Assert.Equal(["folder", "large"], store.List("a").Order(StringComparer.Ordinal));
        store.Delete("a/large");
        store.Delete("a/large");
        Assert.Null(store.SizeOf("a/large"));

        var winner = Assert.Single(
            Enumerable
                .Range(0, 8)
                .AsParallel()
                .WithDegreeOfParallelism(4)
                .Where(writer => store.TryCreate("first", [(byte)writer]))
                .ToList()
        );
        Assert.Equal(winner, store.ReadAll("first")!.Single());
        Parallel.For(0, 12, _ => store.Update("count", old => [(byte)((old?[0] ?? 0) + 1)]));
        Assert.Equal(12, store.ReadAll("count")!.Single());
    }

    [Fact]
    public void A_wrong_key_and_a_missing_bucket_are_refusals_and_not_an_empty_store()
    {
        using var client = SharedServers.S3.Client();
        using var stranger = SharedServers.S3.Client("wrong");
        Assert.Throws<StoreRefusalException>(() =>
            new ArtifactStore(new S3Store(stranger, new S3Address(S3Server.Bucket, "")))
        );
        Assert.Contains(
            "NoSuchBucket",
            Assert
                .Throws<StoreRefusalException>(() =>
                    new ArtifactStore(new S3Store(client, new S3Address("absent", "")))
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("s3://")]
    [InlineData("s3://key:hunter2@bucket/prefix")]
    [InlineData("s3://bucket/../other")]
    [InlineData("gs://bucket")]
    public void Any_other_URL_is_refused_without_being_shown(string url) =>
        Assert.DoesNotContain(
            "hunter2",
            Assert.Throws<UnreadableStoreException>(() => S3Address.Parse(url)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Workers_on_S3_outlast_an_outage_and_give_the_folders_release()
    {
        using var line = new Relay(SharedServers.S3.Port);
        using var cluster = new TestCluster();
        foreach (var (name, value) in S3Server.Variables(line.Port))
        {
            cluster.Variables[name] = value;
        }

        var (pipeline, bucket) = (cluster.Pipeline(), $"s3://{S3Server.Bucket}/cluster");
        var submitter = cluster.Start("run", pipeline, "--out", bucket, "--cluster").WaitFor("Submitted run 1");
        line.CutAfter(200);
        cluster.Start("worker", "--threads", "2");
        submitter.WaitFor("Trying again");
        Assert.InRange(cluster.Run(1).Progress.Done, 1, cluster.Run(1).Progress.Total - 1);
        line.Mend();

        var run = cluster.AwaitEnd(1);
        Assert.Equal((RunState.Done, Fertility.Run(pipeline, cluster.Out).Release), (run.State, run.Release));
        var again = Fertility
            .Start(["run", pipeline, "--out", bucket, "--json"], cluster.Variables)
            .Finish()
            .WithStatus(0);
        Assert.Equal((run.Release, 0), (again.Release, again.Jobs("computed")));
        Assert.Equal(
            Fertility.Csv(cluster.Out, "comparison"),
            Fertility.Start(["export", "--out", bucket, "--table", "comparison"], cluster.Variables).Finish().Out
        );
        Assert.DoesNotContain(S3Server.Secret, cluster.Logs, StringComparison.Ordinal);
    }
}
