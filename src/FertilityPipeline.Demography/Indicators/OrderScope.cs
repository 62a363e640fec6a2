namespace FertilityPipeline.Demography.Indicators;

/// <summary>The values of the <c>order</c> column that an indicator has.</summary>
internal enum OrderScope
{
    /// <summary>Only <c>all</c>, and only where first births are told from the others.</summary>
    All,
    AllAndEach,
    Each,

    /// <summary>Not the open order.</summary>
    Closed,

    /// <summary>Neither the first nor the open order.</summary>
    ClosedFromSecond,

    /// <summary>Numbers of children from 1, the last of them open: one fewer than there are birth orders.</summary>
    FamilySizes,
}

internal static class OrderScopes
{
    /// <summary>The scope's orders in a country with this many birth orders. Null stands for all together.</summary>
    public static IEnumerable<BirthOrder?> Among(this OrderScope scope, int count) =>
        scope switch
        {
            OrderScope.All => count > 1 ? [null] : [],
            OrderScope.AllAndEach => Each(count).Append(null),
            OrderScope.Each => Each(count),
            OrderScope.Closed => Each(count).SkipLast(1),
            OrderScope.ClosedFromSecond => Each(count).SkipLast(1).Skip(1),
            OrderScope.FamilySizes => Each(count - 1),
            _ => throw new ArgumentOutOfRangeException(nameof(scope)),
        };

    private static IEnumerable<BirthOrder?> Each(int orders) =>
        Enumerable.Range(0, Math.Max(orders, 0)).Select(index => (BirthOrder?)BirthOrder.At(index, orders));
}
