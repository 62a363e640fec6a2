namespace FertilityPipeline.Engine;

/// <summary>Follows the cohorts from one year to the next: their sizes change only by deaths and migration.</summary>
internal static class ExposureJumps
{
    /// <summary>For all women aged 15 to 49 together.</summary>
    private const double LargestChange = 0.05;

    /// <summary>For one age, beyond the change of all. Births that bunched within a year move a square's exposure by less.</summary>
    private const double LargestChangeAtOneAge = 0.3;

    /// <summary>A few migrants move a small cohort by any share.</summary>
    private const double FewWomen = 200;

    public static void Check(YearData before, YearData year, PreparationLog log)
    {
        if (before.All.Exposure is not { } earlier || year.All.Exposure is not { } later)
        {
            return;
        }

        var cohorts = Enumerable.Range(Ages.FirstRequired + 1, Ages.LastRequired - Ages.FirstRequired)
            .Select(age => (Age: age, Before: earlier[Ages.IndexOf(age - 1)], After: later[Ages.IndexOf(age)]))
            .Where(cohort => cohort.Before > 0 && cohort.After > 0)
            .ToList();
        var (all, change) = (cohorts.Sum(cohort => cohort.Before), cohorts.Sum(cohort => cohort.After - cohort.Before));
        var typical = cohorts.Select(cohort => cohort.After / cohort.Before).Order().ElementAtOrDefault(cohorts.Count / 2);
        var odd = cohorts.Find(cohort => Math.Abs(cohort.After - cohort.Before) > FewWomen && Math.Abs(Math.Log(cohort.After / cohort.Before / typical)) > Math.Log(1 + LargestChangeAtOneAge));
        var fault = odd.Age > 0 ? Invariant($"The exposure at age {odd.Age} is {odd.After:G8}, against {odd.Before:G8} at age {odd.Age - 1} a year earlier")
            : Math.Abs(change) > Math.Max(FewWomen, LargestChange * all) ? Invariant($"The same cohorts have {100 * Math.Abs(change) / all:0.0}% {(change > 0 ? "more" : "fewer")} women than a year earlier")
            : null;
        if (fault is not null)
        {
            log.Note(year.Year, "exposure_jump", Severity.Warning, $"{fault}. Correct a slip; declare a new territory or population estimate under breaks.");
        }
    }
}
