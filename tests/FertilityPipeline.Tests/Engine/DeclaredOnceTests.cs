using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;
using FertilityPipeline.Sources;
using FertilityPipeline.Storage;

namespace FertilityPipeline.Tests.Engine;

/// <summary>
/// What is not declared is an error, and never a row that is dropped or published under another name.
/// </summary>
public sealed class DeclaredOnceTests
{
    [Fact]
    public void Names_and_labels_tell_the_declarations_apart()
    {
        Assert.Distinct(Catalogue.Period.Select(indicator => indicator.Name));
        Assert.Distinct(Catalogue.Period.Select(indicator => indicator.Label));
        Assert.Distinct(Catalogue.Cohort.Select(indicator => indicator.Name));
        Assert.Distinct(ProjectionMethods.BuiltIn.Select(method => method.Name).Append(ProjectionMethods.Observed));
        Assert.Distinct(ReleaseTables.All.Select(table => table.Name));
        Assert.Distinct(AllStages.List.Select(stage => stage.Name));
    }

    [Fact]
    public void Every_table_of_a_release_that_a_countrys_stage_writes_is_published_by_a_run()
    {
        var written = AllStages.List.OfType<CountryStage>().SelectMany(stage => stage.Tables);
        var published = ReleaseTables.All.Where(table => table.IsInRun(null)).Select(table => table.Source);

        // A run takes its expected revisions from another table of the same stage.
        Assert.Equal([EndRevisionsTable.Schema], written.OfType<ReleaseTable>().Except(published));
        Assert.Equal([PopulationsTable.Schema, SettingsTable.Schema], published.Except(written));
    }

    [Fact]
    public void A_job_that_writes_an_undeclared_table_fails_and_leaves_no_artifact()
    {
        using var folder = new TempFolder();
        var store = new ArtifactStore(new FolderStore(folder.Root));
        var job = new Job("careless/1", "careless", null, null, Settings.None.All, [], [], null);
        Assert.Contains(
            "cohort",
            Assert
                .Throws<InvalidOperationException>(() =>
                    new CarelessStage().Run(job, store, TestContext.Current.CancellationToken)
                )
                .Message,
            StringComparison.Ordinal
        );
        Assert.Null(store.Find(job.Address));
    }

    [Fact]
    public void Merging_an_undeclared_table_fails()
    {
        using var folder = new TempFolder();
        var job = new CompareStage().Plan([new ReleaseTable("undeclared", [Field.Country], [])], [], RunFacts.None, []);
        Assert.Throws<InvalidOperationException>(() =>
            job.Run(new ArtifactStore(new FolderStore(folder.Root)), TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public void A_figure_cannot_rest_on_a_setting_that_is_not_in_its_jobs_key()
    {
        using var folder = new TempFolder();
        var observations = SourceReader
            .Read(
                [new Source(Fertility.Simulate(folder.Root, "--countries", "1", "--years", "2000-2009"))],
                new SourceFilter()
            )
            .Countries.Single();
        var country = FertilityAnalysis.Prepare(observations, Settings.Default.Options).Country;

        // Each indicator and method runs on the steps that it declares, and on no fewer.
        FertilityAnalysis Given(Step steps) => new(country, Settings.Default.Of(steps).Options);
        Assert.All(Catalogue.Period, indicator =>
            Given(indicator.Steps).Period(indicator.Name, 2005, indicator.OrdersAmong(5).First())
        );
        Assert.All(ProjectionMethods.BuiltIn, method =>
            new CohortFigures(country, null).Projected(
                Given(method.Steps).AllYears.Last(),
                [method],
                null,
                (_, _, _) => { }
            )
        );
        Assert.Throws<KeyNotFoundException>(() => Given(Step.Tempo).Period("pf", 2005));
        Assert.Throws<KeyNotFoundException>(() => Given(Step.Table).Period("pf", 2005));
    }

    private sealed class CarelessStage : Stage
    {
        public override string Name => "careless";

        public override int Version => 1;

        public override IReadOnlyList<TableSchema> Tables => [PeriodTable.Schema];

        protected override void Compute(JobContext job) => job.Save(new Frame(CohortTable.Schema));
    }
}
