using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>What a <see cref="FittedMethod"/> expects after one base year.</summary>
/// <param name="Projection">The rates, and what they give each cohort.</param>
/// <param name="Flags">Those of every figure.</param>
/// <param name="CohortError">The scale of the log error of a cohort's births to come, by its age.</param>
/// <param name="PeriodError">As in <see cref="PeriodForecast"/>.</param>
internal sealed record Outlook(
    PeriodProjection Projection,
    Flag Flags,
    Func<int, double?> CohortError,
    Func<int, int?, double?>? PeriodError = null
)
{
    public PeriodForecast Forecast(CountryData country) =>
        PeriodForecast.Of(Projection, Projection.HasOrders ? country.OrdersAndAll : [null], _ => Flags) with
        {
            ErrorAt = PeriodError,
        };

    public CohortCompletion Completion(CountryData country) =>
        new(past => CohortOutcome.ByOrder(country, order => Complete(past, order)))
        {
            IntervalOf = new CohortIntervals(age => Projection.ToCome(age, null), CohortError).Of,
        };

    private OrderOutcome Complete(CohortPast past, BirthOrder? order) =>
        past.IsKnown(order) && (order is null || Projection.HasOrders)
            ? past.Complete(order, Tally.Of(Projection.ToCome(past.Age, order?.AtRisk)), Flags, fromTable: false)
            : default;
}
