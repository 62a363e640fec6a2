using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Tidying;

namespace FertilityPipeline.Sources.Merging;

/// <summary>Births at an age with no women at all have no rate, and to drop them would understate fertility.</summary>
internal static class BirthsWithoutWomen
{
    public static InputProblem? Find(string country, YearOverlap year)
    {
        var allWomen = year[Subject.Women] ?? year.Sets.FindLast(s => s.Subject == Subject.Women);
        if ((allWomen ?? year[Subject.WomenByParity]?.Summed()) is not { } women)
        {
            return null;
        }

        foreach (var births in new[] { year[Subject.Fertility], year[Subject.FertilityByOrder]?.Summed() })
        {
            for (var i = 0; births is { Quantity: Quantity.Births } && i < Ages.Count; i++)
            {
                var exposure = women.Values[0][i];

                // HFD's parity exposures are blank at the highest ages, and a sum with a gap may be 0 for want of one
                // parity.
                var isKnown = allWomen is not null && !(women is { HasGap: true, Terms: > 1 } && exposure == 0);
                if (births.Values[0][i] > 0 && !(exposure > 0) && (isKnown || (allWomen is null && exposure == 0)))
                {
                    return Problem(country, births, women, i);
                }
            }
        }

        return null;
    }

    public static bool LacksAnAge(ScheduleSet women, ScheduleSet births) =>
        Enumerable.Range(0, Ages.Count).Any(i => births.Values[0][i] > 0 && double.IsNaN(women.Values[0][i]));

    private static InputProblem Problem(string country, ScheduleSet births, ScheduleSet women, int index)
    {
        var (birthsLine, womenLine) = (births.Lines[0][index], women.Lines[0][index]);
        var state = women.Values[0][index] == 0 ? "0" : "missing";
        var isSameRow = women.File == births.File && womenLine == birthsLine;
        var where = isSameRow ? "" : Invariant($" in {women.File.Path}, line {womenLine}");
        var exposure =
            womenLine == 0 ? $"{women.File.Path} has no exposure at that age" : $"the exposure is {state}{where}";
        return new InputProblem(
            births.File.Path,
            birthsLine,
            Invariant(
                $"births with no women: {country} {births.Year} has {births.Values[0][index]:G10} births at age "
                    + $"{Ages.Youngest + index}, but {exposure}. Give the exposure, or correct the births."
            )
        );
    }
}
