using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Completes one country's cohorts from some base years, under each method.</summary>
internal sealed class ProjectStage : CountryStage
{
    public override string Name => "project";

    public override int Version => 6 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables => [CohortTable.Schema, QualityTable.Schema];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        var (country, settings) = (plan.Country, plan.Settings);
        var own = settings
            .Of(Step.Table | Step.Scenario)
            .WithBreaksOf(settings)
            .WithRivalsOf(settings)
            .WithOwn(settings, Setting.Level)
            .ForIndicators(plan.CohortIndicators);
        return plan.InPacks(plan.WantsCohorts ? settings.BaseYearsOf(country.Observations) : [])
            .Select(years =>
                NewJob(
                    $"project {country.Code} {YearRanges.Of(years)}",
                    country,
                    own.ForYears(years),
                    [.. AdjustStage.AdjustedCountry(plan)]
                )
            );
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var figures = new CohortFigures(analysis.Country, job.Settings.SelectedIndicators());
        var outside = new RangeNotes(Catalogue.Cohort);
        job.Save(CohortTable.Schema, writer =>
        {
            foreach (var baseYear in analysis.Among(job.Settings.SelectedYears()))
            {
                var methods = analysis.Methods.From(baseYear, job.Settings.WantsRivalsInEveryYear());
                figures.Projected(baseYear, methods, analysis.Options.IntervalLevel, (key, figure, interval) =>
                {
                    writer.Waiting.AddCohort(analysis.Country.Code, key, figure, interval);
                    outside.See(key, figure);
                });
                writer.WriteFullGroups();
            }
        });
        job.SaveNotes(outside.Notes);
    }
}
