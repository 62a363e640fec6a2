using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// Some publishers count births at all ages and women only at the main ones. The few births beyond those go to the
/// nearest age that has women, as in the publishers' own rates.
/// </summary>
internal static class EdgeBirths
{
    /// <summary>
    /// The women next door differ by a fifth at most, so this share of the births moves the TFR by under 0.5%.
    /// </summary>
    private const double MostShare = 0.02;

    private static readonly Band MainAges = new(15, 44);

    public static void Fold(CountryCells country)
    {
        var tables = country.Raw.Tables;
        foreach (var ((measure, shape, year), women) in tables)
        {
            if (
                measure is not (Measure.Exposure or Measure.MidYearPopulation)
                || !tables.TryGetValue((Measure.Births, shape, year), out var births)
                || AgesCountedIn(women) is not { } ages
            )
            {
                continue;
            }

            bool IsBeyond((RawCell Cell, int Line) entry) => IsStated(entry.Cell) && !entry.Cell.Age.Overlaps(ages);
            var beyond = births.FindAll(IsBeyond).ConvertAll(entry => entry.Cell);
            var hasBirths = beyond.Exists(cell => cell.Value != 0);
            var areKnown = country.WithholdsSmallCounts || !beyond.Exists(cell => double.IsNaN(cell.Value));
            if (
                (hasBirths || country.WithholdsSmallCounts)
                && areKnown
                && TryMove(beyond.FindAll(cell => cell.Value > 0), births, ages)
            )
            {
                births.RemoveAll(IsBeyond);
                women.RemoveAll(IsBeyond);
                country.Raw.Mark(Measure.Births, year, hasBirths ? Marks.EdgesFolded : Marks.None);
            }
        }
    }

    private static bool IsStated(RawCell cell) => cell.Age != Band.All && cell.Age != Band.Unknown;

    /// <returns>Null unless they are all women, and of the main ages at least.</returns>
    private static Band? AgesCountedIn(List<(RawCell Cell, int Line)> women)
    {
        var counted = women.Select(entry => entry.Cell).Where(cell => IsStated(cell) && cell.Value >= 0).ToList();
        if (counted.Count == 0 || counted.Exists(cell => cell.Order != Band.All))
        {
            return null;
        }

        var ages = new Band(counted.Min(cell => cell.Age.First), counted.Max(cell => cell.Age.Last));
        return ages.Contains(MainAges) ? ages : null;
    }

    /// <summary>Adds each outer cell to the nearest of its order, or changes nothing.</summary>
    private static bool TryMove(List<RawCell> outer, List<(RawCell Cell, int Line)> births, Band ages)
    {
        int NearestTo(RawCell cell) =>
            births.FindIndex(entry =>
                entry.Cell.Order == cell.Order
                && ages.Contains(entry.Cell.Age)
                && entry.Cell.Age.Covers(cell.Age.First < ages.First ? ages.First : ages.Last)
            );
        var inner = births
            .Select(entry => entry.Cell)
            .Where(cell => ages.Contains(cell.Age) && cell.Value > 0)
            .ToList();
        var areFew = outer.Sum(cell => cell.Value) <= MostShare * inner.Sum(cell => cell.Value);
        if (!areFew || Overlap([.. outer, .. inner]) || outer.Exists(cell => NearestTo(cell) < 0))
        {
            return false;
        }

        foreach (var cell in outer)
        {
            var place = NearestTo(cell);
            var (nearest, line) = births[place];
            births[place] = (nearest with { Value = nearest.Value + cell.Value }, line);
        }

        return true;
    }

    /// <summary>Where groups stand beside their single years, a move would count some births twice.</summary>
    private static bool Overlap(List<RawCell> cells)
    {
        var ages = cells.Select(cell => cell.Age).Distinct().Order().ToList();
        return ages.Zip(ages.Skip(1)).Any(pair => pair.First.Overlaps(pair.Second));
    }
}
