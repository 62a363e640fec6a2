using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>
/// Birth orders as Sobotka compares them: first, second, all later ones together, and all. A null order is all
/// together.
/// </summary>
internal sealed record OrderGroup(string Label, IReadOnlyList<BirthOrder?> Orders)
{
    /// <summary>Whether a woman can have at most one such birth.</summary>
    public bool IsClosed => Orders is [{ IsOpen: false }];

    public static List<OrderGroup> Of(CountryData country) =>
        [
            .. country
                .Orders.GroupBy(order => Math.Min(order.Number, 3))
                .Select(group => new OrderGroup(
                    new BirthOrder(group.Key, group.Last().IsOpen).ToString(),
                    [.. group.Select(order => (BirthOrder?)order)]
                )),
            new(OrderLabel.All, [null]),
        ];

    public Dictionary<int, IncidenceSchedule> RatesByYear(CountryData country) =>
        country
            .RatesByYear(Orders[0])
            .Keys.ToDictionary(
                year => year,
                year => Sum([.. Orders.Select(order => country.RatesByYear(order)[year])])
            );

    /// <summary>
    /// Keeps each cohort's own rates, so that a cohort has the same total here as in the <c>cohort</c> table.
    /// </summary>
    private static IncidenceSchedule Sum(List<IncidenceSchedule> orders) =>
        new([.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(age => orders.Sum(rates => rates[age]))])
        {
            ByCohort = orders.TrueForAll(rates => rates.ByCohort is not null)
                ? orders.Select(rates => rates.ByCohort!).Aggregate((x, y) => x + y)
                : null,
        };
}
