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
        ScheduleSet?[] sets =
        [
            year[Subject.Fertility],
            year[Subject.FertilityByOrder]?.Summed(),
            year[Subject.Intensities],
        ];
        foreach (
            var (set, parity) in sets.OfType<ScheduleSet>()
                .SelectMany(set => set.Values.Select((_, parity) => (set, parity)))
        )
        {
            var isCount = set.Quantity == Quantity.Births;
            if (isCount && women is null)
            {
                continue;
            }

            double PerWoman(int i) => women!.Values[0][i] > 0 ? set.Values[0][i] / women.Values[0][i] : 0;
            double Level(int i) => isCount ? PerWoman(i) : set.Values[parity][i];
            if (WrongUnit.PeakAge(parity, age => Level(Ages.IndexOf(age))) is { } peakAge)
            {
                var peak = Ages.IndexOf(peakAge);
                var advice = isCount
                    ? $"Give the exposures in {women!.File.Path} as person-years, not thousands, "
                        + "and check that they have not changed places with the births."
                    : $"Give the {set.Name} per woman, not per 100 or 1,000.";
                var place = set.IsByOrder ? Invariant($"age {peakAge}, parity {parity}") : Invariant($"age {peakAge}");
                var found = Invariant($"{country} {set.Year} has {Level(peak):0.#} births per woman at {place}");
                return new InputProblem(
                    set.File.Path,
                    set.Lines[parity][peak],
                    $"impossible fertility: {found}. {advice}"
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
