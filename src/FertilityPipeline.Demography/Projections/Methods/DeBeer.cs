using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The rates' yearly changes go on, and pass along the cohorts (de Beer 1985).</summary>
internal sealed class DeBeer() : ProjectionMethod("de_beer", "Cohort ARIMA, after de Beer", Step.Orders)
{
    public override string Definition =>
        "Each age's rate follows its own recent changes, and a surprise at one age passes along its cohort to the"
        + " next (de Beer 1985)";

    public override bool NeedsLongSeries => true;

    public override bool IsForComparison => true;

    public override PeriodForecast? Forecast(YearMeasures baseYear)
    {
        var (years, flags) = RecentRates.Until(baseYear.Data, DeBeerModel.MostYears);
        return years.Count < DeBeerModel.FewestYears
            ? null
            : PeriodForecast.OfAllOrders(new YearsAhead(DeBeerModel.Fit(years).Forecast(years)).Rates, flags);
    }
}
