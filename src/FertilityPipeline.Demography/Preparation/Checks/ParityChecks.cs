using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Sets a year's women by parity against all its women, and against its births.</summary>
internal static class ParityChecks
{
    public const string Name = "implausible_parity";

    /// <summary>Two vintages of one population differ by less.</summary>
    private const double LargestGapToAllWomen = 0.02;

    /// <summary>The ratio of the TFR to the table's total, either way. It is 1 + the parity effect.</summary>
    private const double LargestParityEffect = 1.4;

    /// <summary>Every woman of a parity would give birth within the year.</summary>
    private const double HighestIntensity = 1;

    /// <summary>The same for the youngest mothers, of whom there may be a handful.</summary>
    private const double HighestAmongFewMothers = 3;

    /// <summary>With fewer births in a year, its table can be anything.</summary>
    private const double FewBirths = 200;

    public static void Check(YearData year, PreparationLog log)
    {
        if (year.ByOrder is not [_, _, ..] || year.All.TotalBirths < FewBirths)
        {
            return;
        }

        var fault = AgainstAllWomen(year)
            ?? BirthsWithoutWomen(year)
            ?? HighIntensity(year)
            ?? ParityShares.Fault(year.ParityDistributionAt, year.ByOrder.Length, year.All.Exposure)
            ?? AgainstTfr(year);
        if (fault is not null)
        {
            Doubt(year, fault, log);
        }
    }

    /// <summary>Where all women are the sum of the parities, the rates of all births are wrong with those.</summary>
    public static void Doubt(YearData year, string fault, PreparationLog log) =>
        log.Doubt(
            year.Year,
            byOrder: !(GapToAllWomen(year) <= LargestGapToAllWomen),
            Name,
            $"{fault}. Check the parities, and that each has its own women in the same unit."
        );

    public static bool AreFarApart(double ofTable, double tfr) =>
        Math.Max(ofTable, tfr) > LargestParityEffect * Math.Min(ofTable, tfr);

    /// <summary>The mean over the ages of the births. Null without both counts.</summary>
    private static double? GapToAllWomen(YearData year)
    {
        if (!year.HasParityExposures || year.All is not { Exposure: { } women, Rates: { } rates })
        {
            return null;
        }

        double gaps = 0,
            weights = 0;
        for (var index = 0; index < Ages.Count; index++)
        {
            var sum = year.ByOrder.Sum(order => order.Exposure![index] > 0 ? order.Exposure[index] : 0);
            if (sum > 0 && women[index] > 0)
            {
                gaps += rates.Values[index] * Math.Abs((sum / women[index]) - 1);
                weights += rates.Values[index];
            }
        }

        return weights > 0 ? gaps / weights : null;
    }

    private static string? AgainstAllWomen(YearData year) =>
        GapToAllWomen(year) is > LargestGapToAllWomen and var gap
            ? Invariant($"The women by parity differ from all women by {100 * gap:0.0}%")
            : null;

    private static string? BirthsWithoutWomen(YearData year)
    {
        foreach (var (parity, order) in year.ByOrder.Index())
        {
            var lost = order.Exposure is null
                ? 0
                : order.Births?.Where((_, index) => !(order.Exposure[index] > 0)).Sum();
            if (lost > YearPreparation.Tolerance * year.All.TotalBirths && lost >= AgeShape.FewEvents)
            {
                return Invariant(
                    $"{lost:0.##} births of order {parity + 1} are at ages with no women of parity {parity}"
                );
            }
        }

        return null;
    }

    private static string? HighIntensity(YearData year)
    {
        var high =
            from order in year.ByOrder.Index()
            where order.Item.Intensities is not null
            from age in Band.RequiredAges.FertileAges
            let highest = WrongUnit.AgesWithManyWomen(order.Index).Covers(age)
                ? HighestIntensity
                : HighestAmongFewMothers
            let intensity = order.Item.Intensities![age]
            where intensity > highest && !(order.Item.Births?[Ages.IndexOf(age)] < AgeShape.FewEvents)
            select Invariant($"The intensity of parity {order.Index} is {intensity:G4} at age {age}");
        return high.FirstOrDefault();
    }

    private static string? AgainstTfr(YearData year)
    {
        if (!year.Has(Needs.Intensities, null) || year.All.Tfr is not (> 0 and var tfr))
        {
            return null;
        }

        var total = FertilityTable
            .Build([.. year.ByOrder.Select(order => order.Intensities!)], TableConvention.Hfd)
            .TotalBirths();
        return AreFarApart(total, tfr)
            ? Invariant($"The intensities give {total:G4} births per woman, and the TFR is {tfr:G4}")
            : null;
    }
}
