using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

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

        var age = Enumerable
            .Range(Ages.Youngest, Ages.Count)
            .FirstOrDefault(age =>
                rates[age] > (age > Ages.LastRequired ? HighestLateRate : HighestRate)
                && !(all.Births?[Ages.IndexOf(age)] < FewBirths)
            );
        var isChance = all.TotalBirths < FewBirths;
        var fault =
            age > 0 ? Invariant($"The rate at age {age} is {rates[age]:G4} births per woman")
            : rates.Total is > HighestTfr or < LowestTfr && !isChance ? Invariant($"The TFR is {rates.Total:G4}")
            : null;
        if (fault is not null)
        {
            log.Mark(year.Year, byOrder: false, Flag.Implausible);
            log.Note(
                year.Year,
                "implausible_rate",
                Severity.Warning,
                $"{fault}, which no population has had. Check the births, the women and their units."
            );
        }
    }

    private static void RefuseWrongUnit(
        IReadOnlyList<YearData> years,
        string name,
        Func<YearData, AgeSchedule?> schedule
    )
    {
        int? PeakAge(YearData year) => schedule(year) is { } rates ? WrongUnit.PeakAge(age => rates[age]) : null;
        var wrong = years.Where(year => PeakAge(year) is not null).ToList();
        if (wrong is [var first, ..] && PeakAge(first) is { } peak)
        {
            throw new BadCountryException(
                Invariant(
                    $"In {YearRanges.Of(wrong.Select(year => year.Year))} the {name} is above "
                        + $"{WrongUnit.ImpossibleRate} births per woman and year at several ages "
                        + $"({schedule(first)![peak]:G4} at age {peak} in {first.Year}). "
                )
                    + $"It looks like one per 1,000 "
                    + $"women{(first.All.Exposure is null ? "" : ", or the women are counted in thousands")}. "
                    + $"Give it per woman, or declare a correction with multiply."
            );
        }
    }
}
