using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Gives the cohorts of a series' first year a past, where no count of women by parity does.</summary>
internal static class AssumedStart
{
    /// <summary>A parity with a smaller share of the women tells nothing of its intensity.</summary>
    private const double LeastShare = 1e-4;

    /// <summary>
    /// They live through the first year's rates by order in every year before it. Where rates of all orders go further
    /// back they live through those, shared out among the orders by the first year's intensities and their own
    /// parities.
    /// </summary>
    /// <param name="cohorts">With no past.</param>
    /// <param name="first">The series' first year.</param>
    /// <param name="years">All of the country's.</param>
    public static void Live(ParityReconstruction cohorts, YearData first, IReadOnlyList<YearData> years)
    {
        IncidenceSchedule[] rates = [.. first.ByOrder.Select(order => order.Rates!)];
        double[][] shares = [];
        for (var step = 0; step < Ages.Count; step++)
        {
            shares = cohorts.Advance(rates);
        }

        var known = years
            .Where(year =>
                year.Year <= first.Year && year.All.Rates is not null && !year.AllFlags.HasFlag(Flag.Implausible)
            )
            .ToList();
        if (known.TrueForAll(year => year.Year == first.Year))
        {
            return;
        }

        double[][] intensities =
        [
            .. shares.Zip(rates, (women, births) =>
                women.Select((share, age) => share > LeastShare ? births.Values[age] / share : 0).ToArray()
            ),
        ];

        // Twice the ages, since a year's parities are taken from the year before, and need time to settle.
        for (var year = first.Year - (2 * Ages.Count); year < first.Year; year++)
        {
            var nearest = known.MinBy(each => Math.Abs(each.Year - year))!;
            shares = cohorts.Advance(ByOrder(nearest.All.Rates!, shares, intensities));
        }
    }

    private static IncidenceSchedule[] ByOrder(IncidenceSchedule all, double[][] shares, double[][] intensities)
    {
        double[][] rates =
        [
            .. shares.Zip(intensities, (women, risks) => women.Zip(risks, (share, risk) => share * risk).ToArray()),
        ];
        for (var age = 0; age < Ages.Count; age++)
        {
            var sum = rates.Sum(order => order[age]);
            foreach (var order in rates)
            {
                order[age] = sum > 0 ? order[age] * all.Values[age] / sum : 0;
            }
        }

        return Array.ConvertAll(rates, order => new IncidenceSchedule(order));
    }
}
