using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>The fertility tables and period indicators of some years of one country.</summary>
internal sealed class TableStage : CountryStage
{
    public override string Name => "table";

    public override int Version => 6;

    public override IReadOnlyList<TableSchema> Tables =>
        [PeriodTable.Schema, SchedulesTable.Schema, ComparisonTable.Schema, QualityTable.Schema];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        var (country, settings) = (plan.Country, plan.Settings);
        var own = settings.Of(Step.Table).WithBreaksOf(settings).ForIndicators(plan.PeriodIndicators);
        string[] inputs =
        [
            .. AdjustStage.AdjustedCountry(plan),
            .. plan.Of<ReviseStage>(),
            .. plan.Of<ResampleStage>(),
        ];
        return plan.InPacks(plan.WantsPeriods ? country.Observations.AllYears() : [])
            .Select(years =>
                NewJob($"table {country.Code} {YearRanges.Of(years)}", country, own.ForYears(years), inputs)
            );
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var (code, indicators) = (analysis.Country.Code, job.Settings.SelectedIndicators());
        var (intervals, revisions) = (job.ReadIntervals(), job.ReadExpectedRevisions());
        var figures = new PeriodFigures(analysis.Country, indicators);
        var outside = new RangeNotes(Catalogue.Period);
        Frame period = new(PeriodTable.Schema),
            schedules = new(SchedulesTable.Schema),
            comparison = new(ComparisonTable.Schema);
        foreach (var year in analysis.Among(job.Settings.SelectedYears()))
        {
            var ofYear = new Dictionary<(string Indicator, string Order), Figure>();
            figures.Of(year, (key, figure) =>
            {
                ofYear[(key.Indicator, key.Order)] = figure;
                outside.See(key, figure);
                period.AddPeriod(code, key, figure, intervals.GetValueOrDefault(key), revisions.GetValueOrDefault(key));
            });
            if (indicators is null && !year.Data.IsEmpty)
            {
                comparison.AddHeadlines(code, year.Data.Year, Headlines.Of(ofYear));
                foreach (var age in AgeFigures.Of(year))
                {
                    schedules.AddAge(code, year.Data.Year, age);
                }
            }
        }

        job.Save(period);
        job.SaveNotes(outside.Notes);
        if (indicators is null)
        {
            job.Save(schedules);
            job.Save(comparison);
        }
    }
}
