using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Follows the cohorts from one year to the next: their sizes change only by deaths and migration.</summary>
internal static class ExposureJumps
{
    /// <summary>For all women aged 15 to 49 together.</summary>
    private const double LargestChange = 0.05;

    /// <summary>
    /// For one age, beyond the change of all. Births that bunched within a year move a square's exposure by less.
    /// </summary>
    private const double LargestChangeAtOneAge = 0.3;

    /// <summary>Beyond these, for all women and at one age, it is not migration, and both years are flagged.</summary>
    private const double ImplausibleRatio = 1.25;
    private const double ImplausibleRatioAtOneAge = 3;

    /// <summary>A few migrants move a small cohort by any share.</summary>
    private const double FewWomen = 200;

    /// <summary>For the mean size of the mothers' generations, over a gap of a few years.</summary>
    private const double LargestGenerationChange = 0.25;

    private const int LongestGap = 3;

    /// <summary>With fewer births, chance in their ages moves the generation size too.</summary>
    private const double FewBirths = 500;

    /// <summary>
    /// Over a gap in the rates, a jump in the women shows as a TFR that moves while the births do not.
    /// </summary>
    public static void CheckAcrossGaps(IEnumerable<YearData> years, IReadOnlyList<int> breaks, PreparationLog log)
    {
        var rated = years.Where(year => year.All is { TotalBirths: >= FewBirths, Tfr: > 0 }).ToList();
        foreach (var (before, year) in rated.Zip(rated.Skip(1)))
        {
            var (births, tfr) = (year.All.TotalBirths / before.All.TotalBirths, year.All.Tfr / before.All.Tfr);
            if (
                year.Year - before.Year - 1 is > 0 and <= LongestGap
                && !breaks.Any(start => start > before.Year && start <= year.Year)
                && Math.Abs(Math.Log((births / tfr)!.Value)) > Math.Log(1 + LargestGenerationChange)
            )
            {
                var fault = Invariant(
                    $"Since {before.Year} the TFR has changed by {100 * (tfr - 1):+0;-0}% "
                        + $"and the births by {100 * (births - 1):+0;-0}%"
                );
                Note(log, year.Year, $"{fault}, so the women of one of the two years are probably miscounted");
                FlagBoth(before, year, log);
            }
        }
    }

    /// <summary>Their mean would hide much of a slip in one of them.</summary>
    /// <param name="year">Between the two.</param>
    /// <param name="women">
    /// Half of those at its start as the upper triangles, and half of those at its end as the lower.
    /// </param>
    /// <param name="log">Takes the verdict.</param>
    public static void CheckJanuaries(int year, Triangles women, PreparationLog log)
    {
        if (AreFarOff(Cohorts(women.Upper, women.Lower)))
        {
            log.Doubt(
                year,
                byOrder: false,
                "exposure_jump",
                "The women on 1 January of this year and of the next are not the same cohorts. "
                    + "Check both counts, and their units."
            );
        }
    }

    public static void Check(YearData before, YearData year, PreparationLog log)
    {
        if (before.All.Exposure is not { } earlier || year.All.Exposure is not { } later)
        {
            return;
        }

        var cohorts = Cohorts(earlier, later);
        var (all, change) = (cohorts.Sum(cohort => cohort.Before), cohorts.Sum(cohort => cohort.After - cohort.Before));
        var typical = cohorts
            .Select(cohort => cohort.After / cohort.Before)
            .Order()
            .ElementAtOrDefault(cohorts.Count / 2);
        var odd = cohorts.Find(cohort =>
            Math.Abs(cohort.After - cohort.Before) > FewWomen
            && Math.Abs(Math.Log(cohort.After / cohort.Before / typical)) > Math.Log(1 + LargestChangeAtOneAge)
        );
        if (AreFarOff(cohorts))
        {
            FlagBoth(before, year, log);
        }
        else if ((before.AllFlags | year.AllFlags).HasFlag(Flag.ExposureFromRates))
        {
            // Women who are derived from rounded rates jump a little by that rounding.
            return;
        }

        if (odd.Age > 0)
        {
            Note(
                log,
                year.Year,
                Invariant(
                    $"The exposure at age {odd.Age} is {odd.After:G8}, "
                        + $"against {odd.Before:G8} at age {odd.Age - 1} a year earlier"
                )
            );
        }
        else if (Math.Abs(change) > Math.Max(FewWomen, LargestChange * all))
        {
            var direction = change > 0 ? "more" : "fewer";
            Note(
                log,
                year.Year,
                Invariant(
                    $"The same cohorts have {100 * Math.Abs(change) / all:0.0}% {direction} women than a year earlier"
                )
            );
        }
    }

    private static List<(int Age, double Before, double After)> Cohorts(double[] earlier, double[] later) =>
        [
            .. Enumerable
                .Range(Ages.FirstRequired + 1, Ages.LastRequired - Ages.FirstRequired)
                .Select(age => (Age: age, Before: earlier[Ages.IndexOf(age - 1)], After: later[Ages.IndexOf(age)]))
                .Where(cohort => cohort.Before > 0 && cohort.After > 0),
        ];

    private static bool AreFarOff(List<(int Age, double Before, double After)> cohorts)
    {
        static bool Passes(double before, double after, double ratio) =>
            Math.Abs(after - before) > FewWomen && Math.Max(before, after) > ratio * Math.Min(before, after);
        return Passes(cohorts.Sum(cohort => cohort.Before), cohorts.Sum(cohort => cohort.After), ImplausibleRatio)
            || cohorts.Exists(cohort => Passes(cohort.Before, cohort.After, ImplausibleRatioAtOneAge));
    }

    /// <summary>Nothing tells which of the two is wrong.</summary>
    private static void FlagBoth(YearData before, YearData year, PreparationLog log)
    {
        log.Mark(before.Year, byOrder: false, Flag.Implausible);
        log.Mark(year.Year, byOrder: false, Flag.Implausible);
    }

    private static void Note(PreparationLog log, int year, string fault) =>
        log.Note(
            year,
            "exposure_jump",
            Severity.Warning,
            $"{fault}. Correct a slip; declare a new territory or population estimate under breaks."
        );
}
