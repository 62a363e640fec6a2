using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Sources;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Engine;

public sealed class PlanningTests
{
    private const string DropLastOrders =
        "countries: {A: {corrections: [{year: 2002, of: rate, drop: orders, reason: Simulated}]}}";

    /// <summary>Simulated rates by order from 1970, so that parities are rebuilt from 2000.</summary>
    private static string Rates =>
        "country,year,age,order,rate\n"
        + string.Concat(
            from year in Enumerable.Range(1970, 33)
            from age in Enumerable.Range(15, 35)
            from order in Enumerable.Range(1, 3)
            let distance = age - 24 - (3 * order)
            select Invariant(
                $"A,{year},{age},{order},{(1.0 - (0.25 * order)) * Math.Max(0, 100 - (distance * distance)) / 1330}\n"
            )
        );

    [Fact]
    public void A_country_whose_parities_are_rebuilt_is_prepared_once_and_that_job_counts()
    {
        using var folder = new TempFolder();
        var (input, output) = (folder.Write("rates.csv", Rates), folder["out"]);
        var first = Fertility.Run(input, output, SmallDatabase.LastBaseYear);

        Assert.Equal(0, first.Jobs("reused"));
        Assert.Single(Directory.GetFiles(Path.Combine(output, "artifacts", "ingest")));
        Assert.Equal(
            [2000, 2001, 2002],
            new ReleaseStore(new FolderStore(output)).Current("run")!.Countries.Single().Observations.ParityYears
        );
        Assert.Equal(0, Fertility.Run(input, output, SmallDatabase.LastBaseYear).Jobs("computed"));
    }

    [Fact]
    public void The_last_year_with_parities_follows_the_corrections_and_a_diff_blames_those()
    {
        using var folder = new TempFolder();
        var (input, output) = (folder.Write("rates.csv", Rates), folder["out"]);
        var old = Fertility.Run(input, output, SmallDatabase.LastBaseYear).Release;
        Fertility.Run(
            folder.Write("pipeline.yaml", $"sources: [rates.csv]\n{DropLastOrders}"),
            output,
            SmallDatabase.LastBaseYear
        );

        Assert.Equal(
            ["2001", "2002"],
            Fertility.Table(output, "projection").Select(row => row["base_year"]).Distinct()
        );
        Fertility.Call("diff", old, "--out", output).WithStatus(0);
        Assert.Equal(["settings"], Fertility.Table(output, "revisions").Select(row => row["cause"]).Distinct());
        Assert.Equal(["settings"], Fertility.Table(output, "revision_causes").Select(row => row["cause"]).Distinct());
    }

    [Fact]
    public void A_run_in_one_process_does_not_narrow_a_release_that_was_published_meanwhile()
    {
        using var folder = new TempFolder();
        var (input, output) = (folder.Write("rates.csv", Rates), folder["out"]);
        var store = new ArtifactStore(ObjectStores.Open(output));
        var narrow = Pipeline.From([input]);
        narrow.SelectIndicators(["tfr"], new Origin("test"));
        var request = Submission.Prepare(narrow, ReleaseStore.RunKind, replace: false, store, threads: 1).Request;
        var wide = Fertility.Run(input, output, "--indicators", "tfr,mab").Release;

        Assert.Contains(
            "would drop mab",
            Assert.Throws<RefusedInputException>(() => new LocalExecutor(store, 1).Run(request)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(wide, new ReleaseStore(store.Files).CurrentId(ReleaseStore.RunKind));
        Assert.True(new LocalExecutor(store, 1).Run(request, replaces: true).IsNew);
    }
}
