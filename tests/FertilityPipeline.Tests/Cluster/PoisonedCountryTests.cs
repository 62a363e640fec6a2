using FertilityPipeline.Cluster;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Cluster;

/// <summary>Simulated countries, cut to two indicators so that they can be published many times.</summary>
public sealed class PoisonedCountryTests
{
    private const string Glance =
        "SELECT concat_ws(' ', (SELECT id FROM fertility.release), (SELECT sum(value::numeric) FROM fertility.period), "
        + "(SELECT nvr FROM fertility.settings))";

    [Fact]
    public async Task A_poisoned_country_fails_once_and_a_reader_sees_the_rest_whole_in_twenty_publications()
    {
        var input = LargeDatabase.Input;
        using var cluster = new TestCluster();

        // Intensities cannot be pooled without their exposures, which only the worker finds out.
        cluster.Folder.Write(
            "poison.csv",
            "country,year,age,parity,intensity\n"
                + string.Concat(
                    from age in Enumerable.Range(15, 35)
                    from parity in Enumerable.Range(0, 3)
                    select Invariant($"POISON,2000,{age},{parity},0.05\n")
                )
        );
        var pipeline = cluster.Folder.Write(
            "large.yaml",
            $$$"""
            out: out
            sources: ['{{{input}}}', poison.csv]
            indicators: [tfr, pf]
            countries: {POISON: {table: {open_parity: 1} } }
            publish: {postgres: true}
            """
        );
        cluster.StartWorker();
        var store = new FolderStore(cluster.Out);
        var releases = Enumerable
            .Range(1, 2)
            .Select(run =>
                (
                    Manifest: new ReleaseStore(store).Find(
                        cluster.Call("run", pipeline, "--cluster", "--json", "--nvr", $"{run}0").WithStatus(3).Release
                    )!,
                    Whole: cluster.Value<string>(Glance)
                )
            )
            .ToList();

        Assert.Equal(
            (1, 1),
            (
                cluster.Jobs("run = 1 AND state = 'failed'"),
                cluster.Jobs("run = 1 AND name = 'ingest POISON' AND attempts = 1")
            )
        );
        Assert.Contains("POISON", cluster.Call("status", "1").Out, StringComparison.Ordinal);
        Assert.Equal(
            LargeDatabase.Countries,
            cluster.Value<long>("SELECT count(DISTINCT country) FROM fertility.period")
        );

        var publishing = Task.Run(
            () =>
                Enumerable
                    .Range(0, 20)
                    .Count(turn =>
                        new PostgresPublisher(cluster.Database, store).MakeCurrent(releases[turn % 2].Manifest)
                    ),
            TestContext.Current.CancellationToken
        );
        HashSet<string> seen = [];
        while (!publishing.IsCompleted)
        {
            seen.Add(cluster.Value<string>(Glance));
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        Assert.Equal(20, await publishing);
        Assert.Equal(releases.Select(release => release.Whole).ToHashSet(), seen);
    }
}
