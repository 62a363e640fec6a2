using FertilityPipeline.Demography.Observations;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Follows the cohorts' parities from one year to the next. The share of women with at least i children rises by the
/// rate of order i, so a parity whose women are off by a factor has shares that no cohort could have had.
/// </summary>
internal static class ParityFlows
{
    /// <summary>The ratio of the rise to the rates, either way. Migrants move it by less.</summary>
    private const double LargestRatio = 1.5;

    /// <summary>With fewer births of an order, a few migrants are as many.</summary>
    private const double FewBirths = 200;

    private const double LeastFallOfChildless = 0.25;
    private const double ManyChildless = 0.3;

    private static readonly Band MainAges = new(20, 39);

    /// <summary>One year may step when a census is taken up, so it is the median year that counts.</summary>
    public static void Check(IReadOnlyList<YearData> years, PreparationLog log)
    {
        var counted = years.Where(year => year.Has(Needs.ParityExposures | Needs.RatesByOrder, null)).ToList();
        var pairs = counted.Zip(counted.Skip(1)).Where(pair => pair.Second.Year == pair.First.Year + 1).ToList();
        var falls = pairs.Select(pair => FallOverFirstBirths(pair.First, pair.Second)).OfType<double>().ToList();
        if (falls.Count > 0 && falls.Median() < LeastFallOfChildless)
        {
            const string Fault = "First births do not make the childless fewer, as if they were all women";
            counted.ForEach(year => ParityChecks.Doubt(year, Fault, log));
            return;
        }

        for (var number = 1; pairs.Count > 0 && number < counted[0].ByOrder.Length; number++)
        {
            var order = new BirthOrder(number);
            var ratios = pairs.Select(pair => RiseOverRates(pair.First, pair.Second, order)).OfType<double>().ToList();
            if (ratios.Count > 0 && ratios.Median() is > LargestRatio or < 1 / LargestRatio)
            {
                var fault = Invariant(
                    $"The women with {number} or more children increase by {ratios.Median():G2} "
                        + $"for each birth of order {number}"
                );
                counted.ForEach(year => ParityChecks.Doubt(year, fault, log));
                return;
            }
        }
    }

    /// <summary>Null where few stay childless, since immigrants can then be the cause.</summary>
    private static double? FallOverFirstBirths(YearData before, YearData year)
    {
        var (earlier, later) = (before.ByOrder[0], year.ByOrder[0]);
        var childless = year.ParityDistributionAt(MainAges.Last + 1)?.Share(new Parity(0));
        var cohorts = MainAges.FertileAges.Select(Ages.IndexOf).ToList();
        return childless > ManyChildless && later.TotalBirths >= FewBirths && earlier.Births is { } births
            ? cohorts.Sum(age => earlier.Exposure![age] - later.Exposure![age + 1]) / cohorts.Sum(age => births[age])
            : null;
    }

    private static double? RiseOverRates(YearData before, YearData year, BirthOrder order)
    {
        if (year[order].TotalBirths < FewBirths)
        {
            return null;
        }

        double rise = 0,
            rates = 0;
        for (var age = MainAges.First; age <= MainAges.Last; age++)
        {
            if (before.ParityDistributionAt(age) is { } earlier && year.ParityDistributionAt(age + 1) is { } later)
            {
                rise += later.ShareWith(order) - earlier.ShareWith(order);
                rates += (before[order].Rates![age] + year[order].Rates![age + 1]) / 2;
            }
        }

        return rates > 0 ? rise / rates : null;
    }
}
