using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>A cohort's births of one order, or of all. A null figure has no row.</summary>
internal readonly record struct OrderOutcome(Figure? Births, Figure? BirthsBefore40, Figure? MeanAge);

/// <summary>What one method makes of one cohort. The last of the orders is open.</summary>
internal sealed class CohortOutcome(OrderOutcome all, OrderOutcome[] byOrder)
{
    /// <summary>The share of the total by which the sum of the orders may miss it.</summary>
    private const double MaxOrderGap = 0.02;

    private readonly Flag _orderFlags = MissTheTotal(byOrder, all) ? Flag.OrderMismatch : Flag.None;

    /// <summary>The outcome of a method that gives no orders.</summary>
    public static CohortOutcome OfAllOrders(CountryData country, OrderOutcome all) =>
        new(all, new OrderOutcome[country.OrderCount]);

    public static CohortOutcome ByOrder(CountryData country, Func<BirthOrder?, OrderOutcome> outcomeOf) =>
        new(outcomeOf(null), [.. country.Orders.Select(order => outcomeOf(order))]);

    public OrderOutcome this[BirthOrder? order]
    {
        get
        {
            if (order is not { } one)
            {
                return all;
            }

            var outcome = byOrder[one.Number - 1];
            var births = outcome.Births?.With(_orderFlags);
            return outcome with { Births = one.IsOpen ? births : births?.AtMostOne() };
        }
    }

    /// <summary>The share of women with at least this many births. Null from the open order on.</summary>
    public Figure? WithAtLeast(int births) =>
        births == 0 ? Figure.Of(1)
        : births < byOrder.Length ? this[new BirthOrder(births)].Births
        : null;

    private static bool MissTheTotal(OrderOutcome[] orders, OrderOutcome all)
    {
        if (
            orders.Length == 0
            || all.Births?.Value is not { } total
            || orders.Any(order => order.Births?.Value is null)
        )
        {
            return false;
        }

        return Math.Abs(orders.Sum(order => order.Births!.Value.Value!.Value) - total) > MaxOrderGap * total;
    }
}
