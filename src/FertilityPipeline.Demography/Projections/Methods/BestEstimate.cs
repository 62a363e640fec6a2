using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The method that we recommend. It reads no later year than the base year, and none before a break.</summary>
internal sealed class BestEstimate(ForecastModel model)
    : ProjectionMethod(Key, "Best estimate", Step.Orders | Step.Intensities)
{
    public const string Key = "best";

    public override bool NeedsParities => false;

    public override PeriodForecast? Forecast(YearMeasures baseYear) =>
        RecentTrend.From(baseYear.Data, model) is { } trend
            ? PeriodForecast.Of(trend.Projection, trend.HasOrders ? baseYear.Country.OrdersAndAll : [null], _ =>
                trend.Flags
            )
            : null;

    /// <summary>With too few years before the base year, the figures are null.</summary>
    public override CohortCompletion? Complete(YearMeasures baseYear)
    {
        var country = baseYear.Country;
        if (RecentTrend.From(baseYear.Data, model) is { } trend)
        {
            return new(past => CohortOutcome.ByOrder(country, order => Complete(trend, past, order)))
            {
                IntervalOf = trend.IntervalOf,
            };
        }

        var tooShort = Figure.Missing(Flag.ShortSeries);
        return baseYear.Data.All.Rates is null
            ? null
            : new(past =>
                CohortOutcome.OfAllOrders(country, past.IsKnown(null) ? new(tooShort, tooShort, tooShort) : default)
            );
    }

    private static OrderOutcome Complete(RecentTrend trend, CohortPast past, BirthOrder? order) =>
        past.IsKnown(order) && (order is null || trend.HasOrders)
            ? past.Complete(
                order,
                Tally.Of(trend.Projection.ToCome(past.Age, order?.AtRisk)),
                trend.Flags,
                fromTable: false
            )
            : default;
}
