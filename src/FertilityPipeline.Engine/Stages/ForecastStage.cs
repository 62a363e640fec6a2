using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>
/// One country's rates, TFR and births in the years after its last base year, under each method that projects periods,
/// and its nowcast.
/// </summary>
internal sealed class ForecastStage : CountryStage
{
    public override string Name => "forecast";

    public override int Version => 7 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables =>
        [ProjectionTable.Schema, NowcastTable.Schema, QualityTable.Schema];

    /// <summary>
    /// Where parity data end before the births do, both ends are base years, so that every method has one.
    /// </summary>
    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        if (plan.HasAllIndicators && plan.HasFertility)
        {
            var (country, settings) = (plan.Country, plan.Settings);
            var baseYears = settings.BaseYearsOf(country.Observations);
            var last = baseYears.Intersect(country.Observations.ParityYears).TakeLast(1).Union(baseYears.TakeLast(1));
            var own = settings
                .Of(Step.Orders | Step.Scenario)
                .WithBreaksOf(settings)
                .WithOwn(settings, Setting.Horizon, Setting.Level)
                .ForYears(last);
            yield return NewJob(
                $"forecast {country.Code}",
                country,
                own,
                [country.Observations.Address, .. AdjustStage.AdjustedCountry(plan)]
            );
        }
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var (baseYears, horizon) = (job.Settings.SelectedYears(), job.Settings.Integer(Setting.Horizon));
        var level = analysis.Options.IntervalLevel;
        IEnumerable<int> YearsAfter(int baseYear) => Enumerable.Range(baseYear + 1, horizon);
        var women = FutureWomen.Of(job.ReadObservations(), analysis.Options, baseYears.SelectMany(YearsAfter));
        var forecasts =
            from baseYear in analysis.Among(baseYears)
            from method in analysis.Methods
            let forecast = method.Forecast(baseYear)
            where forecast is not null
            select (baseYear.Data.Year, method.Name, forecast);
        var outside = new RangeNotes(Catalogue.Period);
        job.Save(NowcastTable.Of(analysis.Country, level));
        var rows = new Frame(ProjectionTable.Schema);
        foreach (var (baseYear, method, forecast) in forecasts)
        {
            foreach (
                var figure in YearsAfter(baseYear)
                    .SelectMany(year => ForecastFigure.Of(forecast, baseYear, year, women.GetValueOrDefault(year)))
            )
            {
                var interval = figure.IntervalUnder(forecast, baseYear, level);
                rows.AddForecast(analysis.Country.Code, baseYear, method, figure, interval);
                if (figure.Indicator == ForecastFigure.Tfr)
                {
                    var key = new FigureKey(
                        figure.Year,
                        figure.Indicator,
                        OrderLabel.Of(figure.Order),
                        method,
                        baseYear
                    );
                    outside.See(key, figure.Figure);
                }
            }
        }

        job.Save(rows);
        job.SaveNotes(outside.Notes);
    }
}
