using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>Shares out what has no stated age or order, in proportion to what has. No total changes.</summary>
internal static class UnknownSpreading
{
    /// <summary>
    /// Unknown ages within each order, then unknown orders within each age, then what is unknown in both over all
    /// cells.
    /// </summary>
    /// <returns>Null if there is nothing to go by.</returns>
    public static List<RawCell>? Spread(IReadOnlyList<RawCell> cells)
    {
        var known = cells.Where(IsKnown).ToList();
        var unknown = cells
            .Where(cell => !IsKnown(cell) && cell.Value > 0)
            .OrderBy(cell => (cell.Order == Band.Unknown, cell.Age == Band.Unknown))
            .ToList();
        if (unknown.Count > 0 && !known.Exists(cell => cell.Value > 0))
        {
            return null;
        }

        foreach (var cell in unknown)
        {
            // Where its own order or age has no births, the nearest that has gives the pattern.
            int Distance(RawCell other) =>
                cell.Order != Band.Unknown ? Math.Abs(other.Order.First - cell.Order.First)
                : cell.Age != Band.Unknown
                    ? Math.Max(0, Math.Max(other.Age.First - cell.Age.Last, cell.Age.First - other.Age.Last))
                : 0;
            var pattern = known
                .Where(other => other.Value > 0)
                .GroupBy(Distance)
                .MinBy(nearest => nearest.Key)!
                .ToList();
            var sum = pattern.Sum(other => other.Value);
            foreach (var other in pattern)
            {
                var (age, order) = (
                    cell.Age == Band.Unknown || cell.Age.Overlaps(other.Age) ? other.Age : cell.Age,
                    cell.Order == Band.Unknown ? other.Order : cell.Order
                );
                Add(known, new RawCell(age, order, cell.Value * (other.Value / sum)));
            }
        }

        return known;
    }

    public static bool IsKnown(RawCell cell) => cell.Age != Band.Unknown && cell.Order != Band.Unknown;

    private static void Add(List<RawCell> cells, RawCell share)
    {
        if (cells.FindIndex(cell => cell.Order == share.Order && cell.Age.Overlaps(share.Age)) is var index and >= 0)
        {
            cells[index] = cells[index] with { Value = cells[index].Value + share.Value };
        }
        else
        {
            cells.Add(share);
        }
    }
}
