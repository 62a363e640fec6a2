using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>The observed fertility of one country's cohorts.</summary>
internal sealed class CohortStage : CountryStage
{
    public override string Name => "cohorts";

    public override int Version => 3;

    public override IReadOnlyList<TableSchema> Tables => [CohortTable.Schema, QualityTable.Schema];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        if (plan.WantsCohorts && plan.HasFertility)
        {
            yield return NewJob(
                $"cohorts {plan.Country.Code}",
                plan.Country,
                Settings.None.ForIndicators(plan.CohortIndicators),
                [.. plan.Of<IngestStage>()]
            );
        }
    }

    protected override void Compute(JobContext job)
    {
        var country = job.ReadCountry();
        var rows = new Frame(CohortTable.Schema);
        var outside = new RangeNotes(Catalogue.Cohort);
        new CohortFigures(country, job.Settings.SelectedIndicators()).Observed(
            (key, figure) =>
            {
                rows.AddCohort(country.Code, key, figure);
                outside.See(key, figure);
            }
        );
        job.Save(rows);
        job.SaveNotes(outside.Notes);
    }
}
