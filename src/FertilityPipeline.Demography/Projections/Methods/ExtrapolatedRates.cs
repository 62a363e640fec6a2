using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>Each age's rate keeps its trend for five years (Myrskylä, Goldstein and Cheng 2013).</summary>
internal sealed class ExtrapolatedRates() : ProjectionMethod("extrapolate", "Rates extrapolated", Step.Orders)
{
    public override string Definition =>
        "Each age's rate keeps its mean yearly change of the latest five years for five more, and then stays "
        + "(Myrskylä, Goldstein and Cheng 2013)";

    public override PeriodForecast? Forecast(YearMeasures baseYear)
    {
        var (country, last) = (baseYear.Country, baseYear.Data);
        var first = last.Year - RateExtrapolation.Years + 1;
        if (Enumerable.Range(first, RateExtrapolation.Years).Any(year => last.Series.Find(year, Needs.Rates) is null))
        {
            return null;
        }

        var trend = new RateExtrapolation(country.RatesByYear(null)[first], last.All.Rates!, last.Year);
        return PeriodForecast.OfAllOrders(
            years => trend.RatesIn(last.Year + years),
            country.FlagsOf(null, first, last.Year)
        );
    }
}
