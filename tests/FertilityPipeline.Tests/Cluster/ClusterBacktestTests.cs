namespace FertilityPipeline.Tests.Cluster;

public sealed class ClusterBacktestTests
{
    [Fact]
    public void Workers_give_the_backtest_and_the_draws_of_one_process()
    {
        using var cluster = new TestCluster();
        cluster.StartWorker();
        var input = Fertility.Simulate(cluster.Folder["input"], "--countries", "2", "--years", "1975-2004", "--noise");
        string[][] calls =
        [
            ["backtest", input, "--nvr", "10,100", "--json"],
            ["run", input, "--indicators", "pf", "--set", "uncertainty.draws=20", "--json"],
        ];

        // A release's ID hashes its tables.
        Assert.All(calls, call =>
            Assert.Equal(
                Fertility.Call([.. call, "--out", cluster.Folder["local"]]).WithStatus(0).Release,
                cluster.Call([.. call, "--out", cluster.Out, "--cluster"]).WithStatus(0).Release
            )
        );
    }
}
