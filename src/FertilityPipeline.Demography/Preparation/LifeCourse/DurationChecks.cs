using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Looks for counts by duration that no population has.</summary>
internal static class DurationChecks
{
    /// <summary>A cell with fewer women can lie anywhere.</summary>
    private const double FewWomen = 200;

    private const double ManyBirths = 200;

    /// <summary>Women of one parity and duration differ by far less from one age to the next.</summary>
    private const double LargestStep = 10;

    public static Flag Of(ObservedDurations year, List<QualityNote> notes)
    {
        if (
            (
                Level(year.Counts)
                ?? AbsentMothers(year.Counts)
                ?? OddCell(year.Counts)
                ?? OddDuration(year.Counts)
                ?? StopsShort(year.Counts)
                ?? FewGoOn(year.Counts)
            )
            is not { } fault
        )
        {
            return Flag.None;
        }

        notes.Add(
            new(
                year.Year,
                RateChecks.Name,
                Severity.Warning,
                $"In the counts by duration, {fault}. Look for cells that are missing, mistyped or in another unit."
            )
        );
        return Flag.Implausible;
    }

    private static string? Level(DurationCounts counts)
    {
        if (counts.Cells.Sum(cell => cell.Births) < AgeShape.FewEvents)
        {
            return null;
        }

        var indices = new DurationIndices(counts);
        var (tfr, patfr) = (indices.Tfr, indices.Patfr.Births());
        var isOff = tfr is < RateChecks.LowestTfr or > RateChecks.HighestTfr || ParityChecks.AreFarApart(patfr, tfr);
        return isOff ? Invariant($"the TFR is {tfr:G4} and the PATFR {patfr:G4}") : null;
    }

    /// <summary>
    /// A cell that stands far above or below the ages on both sides of it. An absent one counts as 0.
    /// </summary>
    private static string? OddCell(DurationCounts counts)
    {
        var cells = counts.Cells.ToDictionary(cell => (cell.Parity.Children, cell.Duration, cell.Age));
        foreach (
            var (parity, duration, age) in cells.Keys.SelectMany(key => new[] { key, key with { Age = key.Age + 1 } })
        )
        {
            DurationCell At(int other) => cells.GetValueOrDefault((parity, duration, other));
            var (before, own, after) = (At(age - 1), At(age), At(age + 1));
            if (
                IsOdd(before.Women, own.Women, after.Women, FewWomen)
                || IsOdd(before.Births, own.Births, after.Births, AgeShape.FewEvents)
            )
            {
                return Invariant($"age {age} of parity {parity} and duration {duration} is unlike the ages next to it");
            }
        }

        return null;
    }

    /// <summary>
    /// Few births follow within a year or after many, so the first and the open duration may lie further below.
    /// </summary>
    private static string? OddDuration(DurationCounts counts)
    {
        var sums = counts
            .Cells.Where(cell => cell.Duration > 0)
            .GroupBy(cell => (Parity: cell.Parity.Children, cell.Duration))
            .ToDictionary(
                cells => cells.Key,
                cells => (Births: cells.Sum(cell => cell.Births), Women: cells.Sum(cell => cell.Women))
            );
        var odd =
            from own in sums
            from step in (int[])[-1, 1]
            let next = sums.GetValueOrDefault(own.Key with { Duration = own.Key.Duration + step })
            let expected = next.Births / next.Women * own.Value.Women
            let isAtAnEnd = own.Key.Duration == 1 || own.Key.Duration == counts.OpenDuration
            where
                expected >= ManyBirths
                && expected > (isAtAnEnd ? LargestStep * LargestStep : LargestStep) * own.Value.Births
            select Invariant(
                $"duration {own.Key.Duration} of parity {own.Key.Parity} has far fewer births than the one next to it"
            );
        return odd.FirstOrDefault();
    }

    /// <summary>
    /// A parity, or an age or a duration of one, that has no row though the one before it has many births.
    /// </summary>
    private static string? AbsentMothers(DurationCounts counts)
    {
        var cells = counts.Cells;
        var many = Math.Max(10, 0.005 * cells.Sum(cell => cell.Births));
        var byParity = cells.ToLookup(cell => cell.Parity.Children);
        // There are no mothers before the first births.
        var ages = new Band(
            cells.Where(cell => cell.Births > 0).Select(cell => cell.Age + 1).DefaultIfEmpty().Min(),
            cells.Max(cell => cell.Age)
        );
        var durations = new Band(1, cells.Max(cell => cell.Duration));
        for (var parity = 1; parity <= counts.OpenParity?.Children; parity++)
        {
            var mothers = byParity[parity];
            var lack = Absent(mothers, cell => cell.Age, ages, many) is { } age ? Invariant($" at age {age}") : null;
            lack ??= Absent(mothers, cell => cell.Duration, durations, many) is { } duration
                ? Invariant($" at duration {duration}")
                : null;
            if (lack is not null || (!mothers.Any() && byParity[parity - 1].Sum(cell => cell.Births) >= many))
            {
                return Invariant($"there is no row for parity {parity}{lack}");
            }
        }

        return null;
    }

    private static int? Absent(
        IEnumerable<DurationCell> cells,
        Func<DurationCell, int> labelOf,
        Band range,
        double many
    )
    {
        var births = cells.GroupBy(labelOf).ToDictionary(label => label.Key, label => label.Sum(cell => cell.Births));
        var next = births
            .Where(label => label.Value >= many)
            .SelectMany(label => new[] { label.Key - 1, label.Key + 1 });
        return next.Where(label => range.Covers(label) && !births.ContainsKey(label)).Min(label => (int?)label);
    }

    /// <summary>Women of longer durations would be missing from every denominator.</summary>
    private static string? StopsShort(DurationCounts counts)
    {
        var mothers = counts.Cells.Where(cell => cell.Duration > 0).ToList();
        var longest = mothers.Max(cell => (int?)cell.Duration);
        var atLongest = mothers.Where(cell => cell.Duration == longest).Sum(cell => cell.Births);
        var isCut =
            longest != counts.OpenDuration
            && atLongest >= Math.Max(ManyBirths, 0.05 * mothers.Sum(cell => cell.Births));
        return isCut ? Invariant($"the longest duration, {longest}, has many births and is not written as open") : null;
    }

    private static string? FewGoOn(DurationCounts counts)
    {
        var births = counts
            .Cells.GroupBy(cell => cell.Parity.Children)
            .ToDictionary(parity => parity.Key, parity => parity.Sum(cell => cell.Births));
        var odd = births.Where(parity => OrderChecks.AreTooFew(parity.Value, births.GetValueOrDefault(parity.Key - 1)));
        return odd.Select(parity => Invariant($"the women of parity {parity.Key} have next to no births"))
            .FirstOrDefault();
    }

    private static bool IsOdd(double before, double own, double after, double few)
    {
        var (lower, higher) = (Math.Min(before, after), Math.Max(before, after));
        return (own >= few && higher > 0 && own > LargestStep * higher) || (lower >= few && lower > LargestStep * own);
    }
}
