using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Looks for rates of all births that no population has.</summary>
internal static class RateChecks
{
    public const string Name = "implausible_rate";
    public const double HighestTfr = 10;
    public const double LowestTfr = 0.2;

    /// <summary>Above the highest rates on record, those of married Hutterite women.</summary>
    private const double HighestRate = 0.6;

    /// <summary>Under 15, and at 50 and over. Births of unknown age that are coded as 0 or 99 end up here.</summary>
    private const double HighestOuterRate = 0.03;

    /// <summary>Men pass both. Women pass the first where many have donated eggs.</summary>
    private const double HighestShareFrom50 = 0.003;
    private const double HighestShareFrom45 = 0.02;

    /// <summary>Where fertility is high, women's reported ages are often too high as well.</summary>
    private const double HighestTfrWithGoodAges = 3;

    public static void Check(YearData year, PreparationLog log)
    {
        if (Fault(year.All) is { } fault)
        {
            log.Doubt(year.Year, byOrder: false, Name, fault);
        }
    }

    /// <summary>The two cohorts that share a year of age differ by far less, even those born in a war.</summary>
    public static void CheckTriangles(int year, Triangles births, PreparationLog log)
    {
        const double LargestRatio = 10,
            ManyBirths = 200;
        bool IsLopsided(int age)
        {
            var (lower, upper) = (births.Lower[Ages.IndexOf(age)], births.Upper[Ages.IndexOf(age)]);
            return Math.Max(lower, upper) >= Math.Max(ManyBirths, LargestRatio * Math.Min(lower, upper));
        }

        if (Band.RequiredAges.FertileAges.FirstOrDefault(IsLopsided) is > 0 and var odd)
        {
            log.Doubt(
                year,
                byOrder: false,
                Name,
                Invariant(
                    $"At age {odd}, one cohort has over ten times the births of the other. "
                        + $"Look for a cell that is mistyped."
                )
            );
        }
    }

    /// <summary>Of the rates of one order or of all; without women, of the births.</summary>
    public static AgeShape? ShapeOf(OrderData part, OrderData all) =>
        (part, all) switch
        {
            ({ Rates: { } rates }, { Tfr: { } tfr }) => new(
                Ages.Youngest,
                rates.Values.ToArray(),
                all.Exposure ?? [.. Enumerable.Repeat(LeastWomen(all.Rates!), Ages.Count)],
                tfr
            ),
            ({ Births: { } births }, { TotalBirths: { } total }) => AgeShape.OfCounts(Ages.Youngest, births, total),
            _ => null,
        };

    public static double LeastWomen(AgeSchedule rates) =>
        AgeShape.LeastPersons(Band.RequiredAges.FertileAges.Select(age => rates[age]));

    private static string? Fault(OrderData all)
    {
        if (Level(all) is { } level)
        {
            return $"{level}, which no population has had. Check the births, the women and their units.";
        }

        if (AtLateAges(all) is { } late)
        {
            return $"{late}. Look for a cell that is missing or mistyped.";
        }

        if (ShapeOf(all, all)?.Fault is { } shape)
        {
            return $"The {(all.Rates is null ? "number of births" : "rate")} {shape}. "
                + $"Look for a cell that is missing or mistyped; if ages heap at 0 and 5, give five-year groups.";
        }

        return
            ShareFrom(Ages.LastRequired + 1, all) is > HighestShareFrom50 and var share
            && ShareFrom(45, all) > HighestShareFrom45
            ? Invariant(
                $"{100 * share:0.0}% of the TFR is at ages from 50, as it is for men. "
                    + $"Give the mothers' ages, and write an unknown age as 'unknown'."
            )
            : null;
    }

    /// <summary>Splitting smooths a slip in an age group, but fertility falls from 35 on, and not to nothing.</summary>
    private static string? AtLateAges(OrderData all)
    {
        const double LargestRise = 1.25,
            LeastShare = 0.05,
            ManyBirths = 200;
        if (all.Rates is not { } rates)
        {
            return null;
        }

        double From(int age) => Enumerable.Range(age, 5).Sum(each => rates[each]);
        bool IsTelling(int age) =>
            From(age) > LeastShare * rates.Total
            && (all.Births?.Skip(Ages.IndexOf(age)).Take(5).Sum() ?? From(age) * LeastWomen(rates)) >= ManyBirths;
        var faults =
            from age in (int[])[40, 45]
            where From(age) > LargestRise * From(age - 5) ? IsTelling(age) : From(age) == 0 && IsTelling(age - 5)
            where age == 40 || From(age) > 0
            select Invariant(
                $"The mean rate is {From(age - 5) / 5:G4} at ages {age - 5}-{age - 1} "
                    + $"and {From(age) / 5:G4} at ages {age}-{age + 4}"
            );
        return faults.FirstOrDefault();
    }

    private static string? Level(OrderData all)
    {
        if (all.Rates is not { } rates)
        {
            return null;
        }

        bool IsTooHigh(int age) =>
            rates[age] > (Band.RequiredAges.Covers(age) ? HighestRate : HighestOuterRate)
            && !(all.Births?[Ages.IndexOf(age)] < AgeShape.FewEvents);
        if (Enumerable.Range(Ages.Youngest, Ages.Count).FirstOrDefault(IsTooHigh) is > 0 and var peak)
        {
            return Invariant($"The rate at age {peak} is {rates[peak]:G4} births per woman");
        }

        // Few births are chance only among few women.
        var hasManyWomen = all.Exposure is null || NoBirths.IsPastChance(all.Exposure.Where(women => women > 0).Sum());
        var isTelling = hasManyWomen || all.TotalBirths >= AgeShape.FewEvents;
        return rates.Total is > HighestTfr or < LowestTfr && isTelling
            ? Invariant($"The TFR is {rates.Total:G4}")
            : null;
    }

    private static double? ShareFrom(int age, OrderData all)
    {
        var areFew = all.Births?[Ages.IndexOf(age)..].Sum() < AgeShape.FewEvents;
        return all.Rates is { Total: > 0 and < HighestTfrWithGoodAges } rates && !areFew
            ? 1 - (rates.TotalBefore(age) / rates.Total)
            : null;
    }
}
