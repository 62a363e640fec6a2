using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// Finds a year whose numbers are well formed but cannot mean what their columns say: a wrong unit, or zeros for
/// "unknown".
/// </summary>
internal static class FertilityLevel
{
    /// <summary>Preparation applies the same rule, but only here are the file and the line still known.</summary>
    public static InputProblem? TooHigh(string country, YearOverlap year)
    {
        var women = WomenOf(year);
        foreach (
            var set in new[]
            {
                year[Subject.Fertility],
                year[Subject.FertilityByOrder]?.Summed(),
                year[Subject.Intensities],
            }
        )
        {
            var isCount = set?.Quantity == Quantity.Births;
            if (set is null || (isCount && women is null))
            {
                continue;
            }

            double PerWoman(int i) => women!.Values[0][i] > 0 ? set.Values[0][i] / women.Values[0][i] : 0;
            double Level(int i) => isCount ? PerWoman(i) : set.Values[0][i];
            if (WrongUnit.PeakAge(age => Level(Ages.IndexOf(age))) is { } peakAge)
            {
                var peak = Ages.IndexOf(peakAge);
                var advice = isCount
                    ? $"Give the exposures in {women!.File.Path} as person-years, not thousands, "
                        + "and check that they have not changed places with the births."
                    : $"Give the {set.Name} per woman, not per 100 or 1,000.";
                return new InputProblem(
                    set.File.Path,
                    set.Lines[0][peak],
                    Invariant(
                        $"impossible fertility: "
                            + $"{country} {set.Year} has {Level(peak):0.#} births per woman at age {peakAge}. {advice}"
                    )
                );
            }
        }

        return null;
    }

    public static QualityNote? Zero(YearOverlap year)
    {
        var births = year[Subject.Fertility] ?? year[Subject.FertilityByOrder]?.Summed();
        if (births is null || births.Values[0].Any(value => value > 0))
        {
            return null;
        }

        var personYears = WomenOf(year)?.Values[0].Where(value => value > 0).Sum() ?? 0;
        var message =
            $"The {births.Name} in {births.File.ShortName} are 0 at every age, so fertility is 0. "
            + "If they are unknown, leave the cells empty.";
        return NoBirths.IsPastChance(personYears)
            ? new QualityNote(births.Year, "zero_births", Severity.Warning, message)
            : null;
    }

    private static ScheduleSet? WomenOf(YearOverlap year) =>
        year[Subject.Women] ?? year[Subject.WomenByParity]?.Summed();
}
