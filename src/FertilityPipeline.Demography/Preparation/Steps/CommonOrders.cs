using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// A series must mean the same in every year, so all years are pooled to the lowest open order among them.
/// </summary>
internal static class CommonOrders
{
    private const string Check = "open_parity";

    /// <summary>The number of orders, the last of them open; 0 if no year has any.</summary>
    public static int Of(CountryObservations observations, int? openParity, List<QualityNote> notes)
    {
        var openOrders = observations
            .Schedules.Where(schedule => schedule.Order is { IsOpen: true })
            .Select(schedule => schedule.Order!.Value.Number)
            .ToList();
        if (openOrders.Count == 0)
        {
            return 0;
        }

        // A census matters only where it may start the series: after the years that have parities of their own.
        var lastSupplied = observations
            .Schedules.Where(schedule =>
                schedule is { Quantity: Quantity.Intensity or Quantity.Exposure, Order: not null }
            )
            .Max(schedule => (int?)schedule.Year);
        var censuses = observations.Tables.Where(table =>
            table is { Measure: Measure.Census, OrderCount: > 1 } && !(table.Year < lastSupplied)
        );
        openOrders.AddRange(censuses.Select(census => census.OrderCount));

        var orders = openOrders.Min();
        var wanted = openParity + 1;
        if (wanted > orders)
        {
            notes.Add(
                new(
                    null,
                    Check,
                    Severity.Warning,
                    Invariant(
                        $"{OptionKeys.OpenParity} is {openParity}, but the input pools all parities from {orders - 1}, "
                            + $"so that is the open parity."
                    )
                )
            );
        }
        else if (wanted is null && openOrders.Max() > orders)
        {
            notes.Add(
                new(
                    null,
                    Check,
                    Severity.Warning,
                    Invariant($"Part of the input pools all orders from {orders}, so all of it is pooled there.")
                )
            );
        }

        return Math.Min(orders, wanted ?? orders);
    }
}
