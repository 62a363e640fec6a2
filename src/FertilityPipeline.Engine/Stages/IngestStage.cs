using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Prepares one country's births, exposures, rates and intensities, and notes their quality.</summary>
internal sealed class IngestStage : CountryStage
{
    public override string Name => "ingest";

    /// <summary>Every other job descends from this one, so a new indicator makes them all anew.</summary>
    public override int Version => 9 + Catalogue.Additions;

    public override IReadOnlyList<TableSchema> Tables =>
        [PreparedRows.Table, PreparedRows.LifeCourse, QualityTable.Schema, NowcastRows.Table];

    public override IEnumerable<Job> Plan(CountryPlan plan) => [Plan(plan.Country, plan.Settings)];

    /// <summary>
    /// Breaks reach this stage through its flags and checks, the pooling of histories and the tempo of events.
    /// </summary>
    public Job Plan(ReleaseCountry country, Settings settings) =>
        NewJob(
            $"ingest {country.Code}",
            country,
            settings.Of(Step.Orders | Step.Intensities).WithBreaksOf(settings),
            [country.Observations.Address]
        );

    protected override void Compute(JobContext job)
    {
        var (country, notes) = FertilityAnalysis.Prepare(job.ReadObservations(), job.Settings.Options);
        PreparedRows.Save(job, country);
        job.Save(QualityTable.Of(country.Code, notes));
    }
}
