using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Refuses births and women that cannot mean what their columns say.</summary>
internal static class UnitChecks
{
    /// <summary>A few births can fall to a fraction of a person-year.</summary>
    private const double FewBirths = 5;

    /// <exception cref="BadCountryException">A unit is wrong, or each parity has all women.</exception>
    public static void Refuse(IReadOnlyList<YearData> years)
    {
        Refuse(years, RepeatsAllWomen);
        Refuse(years, RatesInOtherUnit);
        Refuse(years, year =>
            Enumerable
                .Range(0, year.ByOrder.Length)
                .Select(parity => IntensitiesInOtherUnit(year, parity))
                .FirstOrDefault(fault => fault is not null)
        );
    }

    private static void Refuse(IReadOnlyList<YearData> years, Func<YearData, string?> faultOf)
    {
        var wrong = years.Where(year => faultOf(year) is not null).ToList();
        if (wrong is [var first, ..])
        {
            throw new BadCountryException($"In {YearRanges.Of(wrong.Select(year => year.Year))} {faultOf(first)}");
        }
    }

    private static string? RepeatsAllWomen(YearData year)
    {
        if (year.ByOrder is not [{ Exposure: { } childless }, _, ..])
        {
            return null;
        }

        var ages = Enumerable.Range(0, Ages.Count).Where(index => childless[index] > 0).ToList();
        var repeated = ages.Count(index => year.ByOrder.All(order => order.Exposure![index] == childless[index]));
        return repeated > Math.Max(1, ages.Count / 2)
            ? "every parity has the same exposure, so it counts all women. "
                + "Give the women of each parity; or name the column order instead of parity, and count it from 1."
            : null;
    }

    private static string? RatesInOtherUnit(YearData year) =>
        year.All.Rates is { } rates ? InOtherUnit(year, "rate", parity: 0, age => rates[age]) : null;

    /// <summary>
    /// Cells of women in thousands are too thin to give intensities, so their births are looked at too.
    /// </summary>
    private static string? IntensitiesInOtherUnit(YearData year, int parity)
    {
        var order = year.ByOrder[parity];
        double At(int age) =>
            (order.Births?[Ages.IndexOf(age)], order.Exposure?[Ages.IndexOf(age)])
                is ({ } births and >= FewBirths, { } women and > 0)
                ? births / women
                : order.Intensities?[age] ?? 0;
        return InOtherUnit(year, Invariant($"intensity of parity {parity}"), parity, At);
    }

    private static string? InOtherUnit(YearData year, string name, int parity, Func<int, double> rateAt)
    {
        if (WrongUnit.PeakAge(parity, rateAt) is not { } peak)
        {
            return null;
        }

        var orWomen = year.All.Exposure is null ? "" : ", or the women are counted in thousands";
        return Invariant(
            $"the {name} is above {WrongUnit.ImpossibleRate} births per woman and year at several ages "
                + $"({rateAt(peak):G4} at age {peak} in {year.Year}). It looks like one per 1,000 women{orWomen}. "
                + $"Give it per woman, or declare a correction with multiply."
        );
    }
}
