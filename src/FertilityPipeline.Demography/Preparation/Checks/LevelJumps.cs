using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Looks for a year that stands apart from those around it, as one does whose births are only partly reported.
/// </summary>
internal static class LevelJumps
{
    /// <summary>
    /// Against both adjacent years. Japan's TFR was a quarter lower in 1966, and Romania's, which doubled in 1967,
    /// stayed high.
    /// </summary>
    private const double LargestRatio = 1 / 0.6;

    /// <summary>The last year has no later one to clear it, and is the one that is most often incomplete.</summary>
    private const double LowestLastYear = 0.8;

    /// <summary>How many times the last year's fall exceeds each of the three changes before it.</summary>
    private const double Prominence = 2;

    private const double StandardErrors = 5;

    public static void Check(IReadOnlyList<YearData> years, IReadOnlyList<int> breaks, PreparationLog log)
    {
        var byYear = years.ToDictionary(year => year.Year);
        YearData? Before(int year) => breaks.Contains(year) ? null : byYear.GetValueOrDefault(year - 1);
        YearData? After(int year) => breaks.Contains(year + 1) ? null : byYear.GetValueOrDefault(year + 1);
        foreach (var year in years)
        {
            var (before, after) = (Before(year.Year), After(year.Year));
            var ratios = new[] { before, after }
                .Where(other => Ratio(year, other) is not null)
                .Select(other => TellingRatio(year, other!))
                .ToList();
            if (
                year.Year == years[^1].Year
                && ratios is [< LowestLastYear and var last]
                && StandsOut(last, year, Before)
            )
            {
                log.Step(
                    year.Year,
                    byOrder: false,
                    Flag.PartialYear,
                    Invariant(
                        $"Fertility is {100 * (1 - last):0}% lower than a year earlier, so the last year looks "
                            + $"incomplete. Leave it out with --years or, if it is whole, declare it under breaks."
                    ),
                    Severity.Warning
                );
            }
            else if (ratios.Count > 0 && (ratios.Min() > LargestRatio || ratios.Max() < 1 / LargestRatio))
            {
                log.Doubt(
                    year.Year,
                    byOrder: false,
                    "level_jump",
                    Invariant(
                        $"Fertility is {ratios[0]:G2} times that of {(before ?? after)!.Year}. Look for births that "
                            + $"are missing or counted twice; if there are none, declare the year under breaks."
                    )
                );
            }
        }
    }

    /// <summary>Of the TFRs, or else of the births, or else of the first births' intensities.</summary>
    private static double? Ratio(YearData year, YearData? other)
    {
        static double? Intensity(YearData? data) => data?.ByOrder.FirstOrDefault()?.Intensities?.Total;
        var ratio =
            year.All.Tfr / other?.All.Tfr
            ?? year.All.TotalBirths / other?.All.TotalBirths
            ?? Intensity(year) / Intensity(other);
        return ratio is double.NaN ? null : ratio;
    }

    /// <summary>1 where the births are so few that the gap can be chance.</summary>
    private static double TellingRatio(YearData year, YearData other)
    {
        var ratio = Ratio(year, other)!.Value;
        var births = year.All.TotalBirths + other.All.TotalBirths;
        return Math.Abs(ratio - 1) / (ratio + 1) < StandardErrors / Math.Sqrt(births ?? double.PositiveInfinity)
            ? 1
            : ratio;
    }

    private static bool StandsOut(double ratio, YearData last, Func<int, YearData?> before)
    {
        var changes =
            from year in Enumerable.Range(last.Year - 2, 3)
            let later = before(year)
            where later is not null
            select Ratio(later, before(later.Year)) ?? 1;
        return changes.All(change => 1 - ratio > Prominence * Math.Abs(change - 1));
    }
}
