using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>A cohort's births of one order, or of all. A null figure has no row.</summary>
internal readonly record struct OrderOutcome(Figure? Births, Figure? BirthsBefore40, Figure? MeanAge);

/// <summary>What one method makes of one cohort. The last of the orders is open.</summary>
internal sealed class CohortOutcome
{
    /// <summary>The share of the total by which the sum of the orders may miss it.</summary>
    private const double MaxOrderGap = 0.02;

    private static readonly OrderOutcome NoOutcome;

    private readonly OrderOutcome _all;

    /// <summary>Empty if the method gives no orders.</summary>
    private readonly OrderOutcome[] _byOrder;

    private CohortOutcome(OrderOutcome all, OrderOutcome[] byOrder)
    {
        (_all, _byOrder) = (all, byOrder);
        var flags = MissTheTotal(byOrder, all) ? Flag.OrderMismatch : Flag.None;
        for (var i = 0; i < byOrder.Length; i++)
        {
            var births = byOrder[i].Births?.With(flags);
            byOrder[i] = byOrder[i] with { Births = i == byOrder.Length - 1 ? births : births?.AtMostOne() };
        }
    }

    public ref readonly OrderOutcome this[BirthOrder? order] =>
        ref order is not { } one ? ref _all : ref _byOrder.Length > 0 ? ref _byOrder[one.Number - 1] : ref NoOutcome;

    /// <summary>The outcome of a method that gives no orders.</summary>
    public static CohortOutcome OfAllOrders(OrderOutcome all) => new(all, []);

    public static CohortOutcome ByOrder(CountryData country, Func<BirthOrder?, OrderOutcome> outcomeOf)
    {
        var byOrder = new OrderOutcome[country.OrderCount];
        for (var i = 0; i < byOrder.Length; i++)
        {
            byOrder[i] = outcomeOf(country.Orders[i]);
        }

        return new(outcomeOf(null), byOrder);
    }

    /// <summary>The share of women with at least this many births. Null from the open order on.</summary>
    public Figure? WithAtLeast(int births) =>
        births == 0 ? Figure.Of(1)
        : births < _byOrder.Length ? _byOrder[births - 1].Births
        : null;

    private static bool MissTheTotal(OrderOutcome[] orders, OrderOutcome all)
    {
        double? sum = orders.Length > 0 ? 0 : null;
        foreach (var order in orders)
        {
            sum += order.Births?.Value;
        }

        return all.Births?.Value is { } total && sum is { } known && Math.Abs(known - total) > MaxOrderGap * total;
    }
}
