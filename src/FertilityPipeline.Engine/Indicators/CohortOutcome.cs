namespace FertilityPipeline.Engine;

/// <summary>A cohort's births of one order, or of all. A null figure has no row.</summary>
internal readonly record struct OrderOutcome(Figure? Births, Figure? BirthsBefore40, Figure? MeanAge);

/// <summary>What one method makes of one cohort. The last of the orders is open.</summary>
internal sealed class CohortOutcome(OrderOutcome all, OrderOutcome[] byOrder)
{
    public const double Rounding = 1e-9;

    /// <summary>The share of the total by which the sum of the orders may miss it.</summary>
    private const double MaxOrderGap = 0.02;

    private readonly Flag _orderFlags = byOrder.Length > 0 && byOrder.All(order => order.Births?.Value is not null)
        && Math.Abs(byOrder.Sum(order => order.Births!.Value.Value!.Value) - all.Births?.Value ?? 0) > MaxOrderGap * all.Births?.Value
            ? Flag.OrderMismatch
            : Flag.None;

    public OrderOutcome this[BirthOrder? order]
    {
        get
        {
            if (order is not { } one)
            {
                return all;
            }

            var outcome = byOrder[one.Number - 1];
            var impossible = !one.IsOpen && outcome.Births?.Value > 1 + Rounding ? Flag.ImpossibleValue : Flag.None;
            return outcome with { Births = outcome.Births?.With(_orderFlags | impossible) };
        }
    }

    /// <summary>The share of women with at least this many births. Null from the open order on.</summary>
    public Figure? WithAtLeast(int births) => births == 0 ? Figure.Of(1) : births < byOrder.Length ? this[new BirthOrder(births)].Births : null;
}
