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
                measure is Measure.Exposure or Measure.MidYearPopulation
                && women.TrueForAll(entry => entry.Cell.Order == Band.All)
                && tables.TryGetValue((Measure.Births, shape, year), out var births)
                && Fold(births, women, country.WithholdsSmallCounts)
            )
            {
                country.Raw.Mark(Measure.Births, year, Marks.EdgesFolded);
            }
        }
    }

    private static bool IsStated(RawCell cell) => cell.Age != Band.All && cell.Age != Band.Unknown;

    private static bool Fold(List<(RawCell Cell, int Line)> births, List<(RawCell Cell, int Line)> women, bool blanksAreFew)
    {
        var counted = women.Select(entry => entry.Cell).Where(cell => IsStated(cell) && cell.Value >= 0).ToList();
        var ages = counted.Count == 0 ? default : new Band(counted.Min(cell => cell.Age.First), counted.Max(cell => cell.Age.Last));
        bool IsBeyond((RawCell Cell, int Line) entry) => IsStated(entry.Cell) && !entry.Cell.Age.Overlaps(ages);
        var beyond = births.FindAll(IsBeyond).ConvertAll(entry => entry.Cell);
        var within = births.Select(entry => entry.Cell).Where(cell => IsStated(cell) && ages.Contains(cell.Age)).ToList();
        int NearestTo(RawCell outer) =>
            births.FindIndex(entry =>
                entry.Cell.Order == outer.Order
                && ages.Contains(entry.Cell.Age)
                && entry.Cell.Age.Covers(outer.Age.First < ages.First ? ages.First : ages.Last)
            );
        var moved = beyond.FindAll(cell => cell.Value > 0);
        var hasBlanks = beyond.Exists(cell => double.IsNaN(cell.Value));
        if (
            !ages.Contains(MainAges)
            || (hasBlanks ? !blanksAreFew : moved.Count == 0)
            || Overlap(beyond) || Overlap(within)
            || moved.Exists(cell => NearestTo(cell) < 0)
            || moved.Sum(cell => cell.Value) > MostShare * within.Where(cell => cell.Value > 0).Sum(cell => cell.Value)
        )
        {
            return false;
        }

        foreach (var outer in moved)
        {
            var (nearest, line) = births[NearestTo(outer)];
            births[NearestTo(outer)] = (nearest with { Value = nearest.Value + outer.Value }, line);
        }

        births.RemoveAll(IsBeyond);
        women.RemoveAll(IsBeyond);
        return true;
    }

    /// <summary>Where groups stand beside their single years, a move would count some births twice.</summary>
    private static bool Overlap(List<RawCell> cells)
    {
        var ages = cells.Select(cell => cell.Age).Distinct().Order().ToList();
        return ages.Zip(ages.Skip(1)).Any(pair => pair.First.Overlaps(pair.Second));
    }
}
