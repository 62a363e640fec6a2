using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Looks for shares of women by parity that no cohort could have had, in a year's exposures or in a census.
/// </summary>
internal static class ParityShares
{
    private const int LateAge = 40;
    private const double MostChildless = 0.6;

    /// <summary>Women pass through every parity, and some stay at each.</summary>
    private const double DeepestDip = 20;

    /// <summary>How far a share may lie beyond both of those at the ages next to it.</summary>
    private const double LargestSpike = 0.1;

    /// <summary>Among fewer women of an age, chance moves the shares as far.</summary>
    private const double FewWomen = 500;

    /// <param name="womenAt">By age.</param>
    /// <param name="parities">Their number.</param>
    /// <param name="women">
    /// Of all parities, for each of the <see cref="Ages"/>; null where only shares are known.
    /// </param>
    /// <returns>Null if nothing is wrong.</returns>
    public static string? Fault(Func<int, ParityDistribution?> womenAt, int parities, double[]? women) =>
        women?.Max() < FewWomen ? null : AtLateAge(womenAt(LateAge), parities) ?? Spike(womenAt, parities);

    private static string? AtLateAge(ParityDistribution? women, int parities)
    {
        double Share(int parity) => women?.Share(new Parity(parity)) ?? 0;
        if (Share(0) > MostChildless)
        {
            return Invariant($"{100 * Share(0):0}% of the women aged {LateAge} are childless");
        }

        // The first and the last parity have one neighbour, and may be far smaller than that.
        double Around(int parity) =>
            parity switch
            {
                0 => Share(1) / 5,
                _ when parity == parities - 1 => Share(parity - 1) / 5,
                _ => Math.Min(Share(parity - 1), Share(parity + 1)),
            };
        var dips =
            from parity in Enumerable.Range(0, parities)
            let around = Around(parity)
            where around > 0.005 && around > DeepestDip * Share(parity)
            select Invariant($"Only {100 * Share(parity):G2}% of the women aged {LateAge} are of parity {parity}");
        return dips.FirstOrDefault();
    }

    private static string? Spike(Func<int, ParityDistribution?> womenAt, int parities)
    {
        var byAge = Band.RequiredAges.FertileAges.Select(womenAt).ToList();
        for (var index = 1; index < byAge.Count - 1; index++)
        {
            for (var parity = 0; parity < parities; parity++)
            {
                double? Share(int at) => byAge[at]?.Share(new Parity(parity));
                var (overYounger, overOlder) = (Share(index) - Share(index - 1), Share(index) - Share(index + 1));
                if (overYounger > LargestSpike && overOlder > LargestSpike)
                {
                    return Invariant(
                        $"{100 * Share(index):0}% of the women aged {Ages.FirstRequired + index} "
                            + $"are of parity {parity}, against {100 * Share(index - 1):0}% and "
                            + $"{100 * Share(index + 1):0}% at the ages next to it"
                    );
                }
            }
        }

        return null;
    }
}
