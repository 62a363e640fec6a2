using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>Picks the finest orders that end in an open one, among such as 3, 3+, 4, 4+ and 5+.</summary>
internal static class OrderCover
{
    private const double ManyInAnOrder = 100;
    private const double HighTotalRate = 0.05;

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

    /// <summary>
    /// Names an order without a row, though the order next to it has so many that it cannot be empty.
    /// </summary>
    public static string? Lack(RawGrid grid, List<Band[]> orders, Measure measure)
    {
        if (orders is [var only] && !only.Any(band => band.IsOpen))
        {
            return "only the first is stated";
        }

        var sizes = orders.ConvertAll(bands =>
            bands.SelectMany(grid.StatedAges).Sum(cell => cell.Value > 0 ? cell.Value : 0)
        );
        var many = measure is Measure.Rate or Measure.Intensity ? HighTotalRate : ManyInAnOrder;
        var absent = Enumerable
            .Range(0, orders.Count)
            .Where(index =>
                !orders[index].Any(band => grid.Row(band).Any())
                && Math.Max(sizes.ElementAtOrDefault(index - 1), sizes.ElementAtOrDefault(index + 1)) >= many
            );
        return absent
            .Select(index => $"there is no row for {MeasureNames.OfOrder(measure, Band.Of(index + 1))}")
            .FirstOrDefault();
    }

    public static void WarnOfFirstAlone(CountryCells country) =>
        country.Warn(
            null,
            "single_order",
            $"{country.File.ShortName} has only the first order or parity, which cannot stand for all and is left out. "
                + $"Add the others."
        );
}
