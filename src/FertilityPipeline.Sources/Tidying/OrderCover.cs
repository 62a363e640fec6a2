namespace FertilityPipeline.Sources.Tidying;

/// <summary>Picks the finest orders that end in an open one, among such as 3, 3+, 4, 4+ and 5+.</summary>
internal static class OrderCover
{
    /// <summary>
    /// For each order from 1, the bands of the source that add up to it. Empty if no order has a value.
    /// </summary>
    /// <param name="cells">One table's.</param>
    /// <param name="highestInFile">
    /// Stands for the open order where the year names none, as a file may leave out empty rows.
    /// </param>
    public static List<Band[]> Finest(IReadOnlyCollection<RawCell> cells, int highestInFile)
    {
        var stated = cells.Where(cell => cell.Order.First > 0).ToList();
        var given = stated
            .Where(cell => !double.IsNaN(cell.Value))
            .Select(cell => cell.Order)
            .Distinct()
            .Order()
            .ToList();
        if (given.Count == 0)
        {
            return [];
        }

        var open = given.Where(band => band.IsOpen).Max(band => (int?)band.First)
            ?? stated.Where(cell => cell.Order.IsOpen).Max(cell => (int?)cell.Order.First)
            ?? highestInFile;
        open = Math.Min(
            open,
            given.Where(band => !band.IsSingle && !given.Contains(Band.Of(band.First))).Min(band => (int?)band.First)
                ?? open
        );

        List<Band> highest = [];
        foreach (
            var band in given.Contains(Band.From(open)) ? [Band.From(open)] : given.Where(band => band.First >= open)
        )
        {
            if (!highest.Exists(band.Overlaps))
            {
                highest.Add(band);
            }
        }

        return
        [
            .. Enumerable.Range(1, open - 1).Select(order => new[] { Band.Of(order) }),
            highest.Count > 0 ? [.. highest] : [Band.From(open), Band.Of(open)],
        ];
    }
}
