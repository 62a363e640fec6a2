namespace FertilityPipeline.Engine;

/// <summary>Birth orders as Sobotka compares them: first, second, all later ones together, and all. A null order is all together.</summary>
internal sealed record OrderGroup(string Label, IReadOnlyList<BirthOrder?> Orders)
{
    /// <summary>Whether a woman can have at most one such birth.</summary>
    public bool IsClosed => Orders is [{ IsOpen: false }];

    public static List<OrderGroup> Of(CountryData country) =>
    [
        .. country.Orders.GroupBy(order => Math.Min(order.Number, 3)).Select(group =>
            new OrderGroup(new BirthOrder(group.Key, group.Last().IsOpen).ToString(), [.. group.Select(order => (BirthOrder?)order)])),
        new(Figures.Label(null), [null]),
    ];

    public Dictionary<int, IncidenceSchedule> RatesByYear(CountryData country) => country.RatesByYear(Orders[0]).Keys.ToDictionary(
        year => year,
        year => new IncidenceSchedule([.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(age => Orders.Sum(order => country.RatesByYear(order)[year][age]))]));
}
