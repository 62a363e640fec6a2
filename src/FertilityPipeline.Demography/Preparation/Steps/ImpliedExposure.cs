using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Where a year has births and rates but no count of all women, the two give the women.</summary>
internal static class ImpliedExposure
{
    /// <summary>A lower rate is printed with too few digits to divide by.</summary>
    private const double LeastRate = 0.001;

    /// <summary>The exposure and, for births by order, their rates. Empty if the year needs or gives none.</summary>
    public static List<ObservedSchedule> Of(int year, List<ObservedSchedule> schedules)
    {
        double[]? Total(Quantity quantity) =>
            schedules.Find(schedule => schedule.Quantity == quantity && schedule.Order is null)?.Values;
        if (
            Total(Quantity.Exposure) is not null
            || Total(Quantity.Births) is not { } births
            || Total(Quantity.Rate) is not { } rates
        )
        {
            return [];
        }

        var indices = Enumerable.Range(0, Ages.Count).ToList();
        var telling = indices.FindAll(index => births[index] > 0 && rates[index] >= LeastRate);
        if (telling.Count == 0)
        {
            return [];
        }

        var nearest = indices.Select(index => telling.MinBy(other => Math.Abs(other - index)));
        var exposure = new ObservedSchedule(
            Quantity.Exposure,
            year,
            null,
            [.. nearest.Select(index => births[index] / rates[index])]
        );
        var byOrder = schedules.Where(schedule => schedule.Order is not null).ToLookup(schedule => schedule.Quantity);

        // Each order takes its share of the given rate, so the orders add up to it at the rarest ages too.
        double RateOf(ObservedSchedule order, int index) =>
            births[index] > 0 ? rates[index] * order.Values[index] / births[index] : 0;
        var orderRates =
            from order in byOrder[Quantity.Births]
            where !byOrder.Contains(Quantity.Rate)
            select order with
            {
                Quantity = Quantity.Rate,
                Values = [.. indices.Select(index => RateOf(order, index))],
            };
        return [exposure, .. orderRates];
    }
}
