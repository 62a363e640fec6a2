namespace FertilityPipeline.Engine;

/// <summary>Looks for rates that no population has.</summary>
internal static class RateChecks
{
    /// <summary>Above the highest rates on record, those of married Hutterite women.</summary>
    private const double HighestRate = 0.6;

    private const double HighestTfr = 10;
    private const double LowestTfr = 0.2;

    /// <summary>At 50 and over. Births of unknown age that are coded as 99 end up here.</summary>
    private const double HighestLateRate = 0.03;

    /// <summary>With fewer births in a cell, any rate can be chance.</summary>
    private const double FewBirths = 20;

    /// <summary>No one has two births a year, so such a rate at most of the prime ages is in another unit.</summary>
    private const double WrongUnit = 2;

    /// <exception cref="BadCountryException">The rates are in another unit.</exception>
    public static void RefuseWrongUnit(IReadOnlyList<YearData> years)
    {
        RefuseWrongUnit(years, "rate", year => year.All.Rates);
        RefuseWrongUnit(years, "intensity", year => year.ByOrder.FirstOrDefault()?.Intensities);
    }

    public static void Check(YearData year, PreparationLog log)
    {
        if (year.All is not { Rates: { } rates } all)
        {
            return;
        }

        var age = Enumerable.Range(Ages.Youngest, Ages.Count)
            .FirstOrDefault(age => rates[age] > (age > Ages.LastRequired ? HighestLateRate : HighestRate) && !(all.Births?[Ages.IndexOf(age)] < FewBirths));
        var isChance = all.TotalBirths < FewBirths;
        var fault = age > 0 ? Invariant($"The rate at age {age} is {rates[age]:G4} births per woman")
            : rates.Total is > HighestTfr or < LowestTfr && !isChance ? Invariant($"The TFR is {rates.Total:G4}")
            : null;
        if (fault is not null)
        {
            log.Mark(year.Year, byOrder: false, Flag.Implausible);
            log.Note(year.Year, "implausible_rate", Severity.Warning, $"{fault}, which no population has had. Check the births, the women and their units.");
        }
    }

    private static void RefuseWrongUnit(IReadOnlyList<YearData> years, string name, Func<YearData, AgeSchedule?> schedule)
    {
        double Typical(YearData year) => schedule(year) is { } rates ? Enumerable.Range(20, 15).Select(age => rates[age]).Order().ElementAt(7) : 0;
        if (years.Where(year => Typical(year) > WrongUnit).ToList() is [var first, ..] wrong)
        {
            throw new BadCountryException(Invariant(
                $"In {Values.Ranges(wrong.Select(year => year.Year))} the typical {name} at ages 20 to 34 is above {WrongUnit} births per woman and year ({Typical(first):G4} in {first.Year}). ")
                + $"It looks like one per 1,000 women{(first.All.Exposure is null ? "" : ", or the women are counted in thousands")}. Give it per woman, or declare a correction with multiply.");
        }
    }
}
