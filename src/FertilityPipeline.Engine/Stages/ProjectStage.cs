using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>
/// Completes one country's cohorts from some base years, under each method. The first job adds the observed cohorts, so
/// that where it is the only one, its file is the release's part.
/// </summary>
internal sealed class ProjectStage : CountryStage
{
    public override string Name => "project";

    public override int Version => 8 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables => [CohortTable.Schema, QualityTable.Schema];

    public override TableSchema TakesOver => CohortTable.Schema;

    public override Frame OwnRows(Frame rows) =>
        rows.Schema.Name == TakesOver.Name && rows.Integers("base_year") is var baseYears
            ? rows.Where(row => baseYears[row] is not null)
            : rows;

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
            .Select(
                (years, index) =>
                    NewJob(
                        $"project {country.Code} {YearRanges.Of(years)}",
                        country,
                        own.ForYears(years),
                        [.. AdjustStage.AdjustedCountry(plan), .. index == 0 ? plan.Of<CohortStage>() : []]
                    )
            );
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var figures = new CohortFigures(analysis.Country, job.Settings.SelectedIndicators());
        var outside = new RangeNotes(Catalogue.Cohort);
        var rows = job.Read(CohortTable.Schema);
        foreach (var baseYear in analysis.Among(job.Settings.SelectedYears()))
        {
            var methods = analysis.Methods.From(baseYear, job.Settings.WantsRivalsInEveryYear());
            figures.Projected(baseYear, methods, analysis.Options.IntervalLevel, (key, figure, interval) =>
            {
                rows.AddCohort(analysis.Country.Code, key, figure, interval);
                outside.See(key, figure);
            });
        }

        job.Save(rows);
        job.SaveNotes(outside.Notes);
    }
}
