using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// Each age keeps its level and its slope, as far as cohorts keep a known shape (Schmertmann, Zagheni, Goldstein and
/// Myrskylä 2014).
/// </summary>
internal sealed class Schmertmann() : ProjectionMethod("schmertmann", "Bayesian, after Schmertmann", Step.Orders)
{
    public override string Definition =>
        "The most likely rates if cohorts keep the shapes and the smoothness of those born from 1900 to 1949 "
        + "(Schmertmann, Zagheni, Goldstein and Myrskylä 2014)";

    public override bool NeedsLongSeries => true;

    public override bool IsForComparison => true;

    public override PeriodForecast? Forecast(YearMeasures baseYear)
    {
        var (years, flags) = RecentRates.Until(baseYear.Data, SurfaceForecast.MostYears);
        return years.Count < SurfaceForecast.FewestYears
            ? null
            : PeriodForecast.OfAllOrders(YearsAhead.Of(new SurfaceForecast(years).RatesAhead).Rates, flags);
    }
}
