using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// Turns one measure and year of one file into a table of all orders and a table by order, as far as each is whole.
/// </summary>
internal sealed class TableTidying(CountryCells country, RawTable blank, List<Band> agesInFile)
{
    /// <summary>The share by which a sum may miss the source's total before the year is flagged.</summary>
    private const double Tolerance = 0.005;

    private Measure Measure => blank.Measure;

    private bool IsOfBirths => Measure is Measure.Births or Measure.Rate;

    private bool IsCount => Measure is not (Measure.Rate or Measure.Intensity);

    public IEnumerable<RawSet> Tidy(List<(RawCell Cell, int Line)> written, int highestOrder)
    {
        var grid = new RawGrid(
            written,
            mayRepeat: Measure is not (Measure.Births or Measure.Census),
            (cell, line, earlier) =>
                country.Fail(
                    line,
                    Invariant(
                        $"duplicate cell: the {Name(cell.Order)} of {country.Country} {blank.Year} "
                            + $"at {MeasureNames.OfCell(Measure, cell)} are also on line {earlier}. "
                            + $"Keep one of the rows, or filter on the column that tells them apart."
                    )
                )
        );
        var orders = OrderCover.Finest(grid.Cells, highestOrder);
        if (Measure == Measure.Births)
        {
            grid.ZeroWhatTotalsExclude([.. orders.SelectMany(bands => bands)]);
        }

        var total = Measure is Measure.Census or Measure.Intensity ? null : Row(grid, Band.All);
        var byOrder = ByOrder(grid, orders);
        var lack = byOrder is null ? null : OrderCover.Lack(grid, orders, Measure);

        // The orders that are lacking may be those whose order is unknown.
        if (
            total is not { Count: > 0 }
            && byOrder is not null
            && (lack is null || HasManyUnknown(byOrder))
            && AddsUpToAll(byOrder)
        )
        {
            total = Sum(byOrder, Band.All);
        }

        if (byOrder is not null && (lack ?? WhyNotSpread(byOrder)) is { } cause)
        {
            LeaveOut(Band.Unknown, cause);
            byOrder = null;
        }

        if (total is not null && !HasStatedAges(total))
        {
            LeaveOut(Band.All, "none has a stated age");
            total = null;
        }

        var decimals = country.Values.Decimals(Measure <= Measure.Intensity ? (Quantity)Measure : Quantity.Exposure);
        int LineOf(RawCell cell) =>
            grid.LineOf(cell.Age, cell.Order) is > 0 and var line
                ? line
                : grid.LineOf(cell.Age, Band.Of(Math.Max(1, cell.Order.First)));
        return new[] { total, byOrder }
            .OfType<List<RawCell>>()
            .Where(cells => cells.Exists(cell => cell.Age != Band.Unknown && cell.Age.Overlaps(Band.RequiredAges)))
            .Select(cells => new RawSet(
                country.File,
                blank with
                {
                    Cells = [.. cells.OrderBy(cell => cell.Order).ThenBy(cell => cell.Age)],
                },
                LineOf,
                decimals
            ));
    }

    /// <summary>Null where the rows group their ages differently.</summary>
    private static List<RawCell>? Sum(IEnumerable<RawCell> cells, Band order)
    {
        var sums = cells
            .GroupBy(cell => cell.Age)
            .OrderBy(age => age.Key)
            .Select(age => new RawCell(age.Key, order, age.Sum(cell => cell.Value)))
            .ToList();
        return sums.Zip(sums.Skip(1)).Any(pair => pair.First.Age.Overlaps(pair.Second.Age)) ? null : sums;
    }

    private static bool IsUnknown(RawCell cell) => cell.Age == Band.Unknown || cell.Order == Band.Unknown;

    private bool AddsUpToAll(List<RawCell> byOrder) =>
        IsOfBirths
        || (
            Measure == Measure.Exposure
            && country.ParitiesCoverAllWomen
            && !ParitySum.HasGap(country, blank.Year, byOrder)
        );

    /// <summary>The unknown are spread like the known, which would give zeros to every order but the first.</summary>
    private static string? WhyNotSpread(List<RawCell> byOrder) =>
        byOrder.Exists(IsUnknown)
        && !byOrder.Exists(cell => !IsUnknown(cell) && cell is { Order.First: > 1, Value: > 0 })
            ? "none beyond the first has a stated age and order"
            : null;

    private static bool HasManyUnknown(List<RawCell> byOrder) =>
        byOrder.Where(cell => cell.Order == Band.Unknown).Sum(cell => cell.Value)
        > 0.05 * byOrder.Sum(cell => cell.Value);

    private static bool HasStatedAges(List<RawCell> total) =>
        !total.Exists(IsUnknown) || total.Exists(cell => !IsUnknown(cell) && cell.Value > 0);

    private void LeaveOut(Band order, string cause) =>
        country.Warn(
            blank.Year,
            MissingValues.Check,
            $"The {Name(order)} in {country.File.ShortName} are left out: {cause}."
        );

    private string Name(Band order) => MeasureNames.Of(Measure, order != Band.All);

    private List<RawCell>? ByOrder(RawGrid grid, List<Band[]> orders)
    {
        if (orders.Count == 1 && !orders[0].Any(band => band.IsOpen) && !grid.Row(Band.Unknown).Any())
        {
            OrderCover.WarnOfFirstAlone(country);
            return null;
        }

        List<RawCell> cells = [];
        foreach (var (index, bands) in orders.Index())
        {
            var order = index == orders.Count - 1 ? Band.From(index + 1) : bands[0];
            List<RawCell> parts = [];
            foreach (var band in bands)
            {
                if (Row(grid, band) is not { } row)
                {
                    return null;
                }

                parts.AddRange(row);
            }

            if (
                Sum(parts, order) is not { } sum
                || (Measure == Measure.Intensity && bands.Count(band => grid.Row(band).Any()) > 1)
            )
            {
                LeaveOut(order, Invariant($"the orders from {order.First} cannot be added up"));
                return null;
            }

            // The open order is told by the last cell, so it must have one.
            cells.AddRange(
                sum.Count == 0 && order.IsOpen && cells.Count > 0 ? [cells[^1] with { Order = order, Value = 0 }] : sum
            );
        }

        var unknown = Finest(grid, Band.Unknown).Concat(Unknown(grid, Band.Unknown));
        cells.AddRange(unknown.Where(cell => cell.Value > 0));
        return cells.Count == 0 ? null : cells;
    }

    private List<RawCell> Finest(RawGrid grid, Band order) =>
        AgeCover.Finest(grid.StatedAges(order).Where(cell => cell.Value >= 0), IsCount, (cell, other) =>
            country.Fail(
                grid.LineOf(cell.Age, order),
                Invariant(
                    $"the ages {cell.Age} overlap the ages {other.Age} on line {grid.LineOf(other.Age, order)}, "
                        + $"so some would be counted twice. Filter out one of the two."
                )
            )
        );

    private IEnumerable<RawCell> Unknown(RawGrid grid, Band order) =>
        IsCount && grid[Band.Unknown, order] is > 0 and var value ? [new RawCell(Band.Unknown, order, value)] : [];

    /// <summary>One order's cells; null if it has a gap.</summary>
    private List<RawCell>? Row(RawGrid grid, Band order)
    {
        var cells = Finest(grid, order);
        var (listed, unknown, total) = (
            cells.Sum(cell => cell.Value),
            Unknown(grid, order).Sum(cell => cell.Value),
            grid[Band.All, order]
        );
        if (order == Band.All && !cells.Exists(cell => cell.Age.Overlaps(Band.RequiredAges)))
        {
            return [];
        }

        // Blank parity exposures and intensities are HFD's way to say that there are next to no women.
        var blanksAreGaps = IsOfBirths || order == Band.All;
        var gap = grid.StatedAges(order)
            .Where(cell => blanksAreGaps && double.IsNaN(cell.Value))
            .Select(cell => (Band?)cell.Age)
            .Order()
            .FirstOrDefault(band =>
                band!.Value.FertileAges.Any(age =>
                    Band.RequiredAges.Covers(age) && !cells.Exists(cell => cell.Age.Covers(age))
                )
            );
        if (
            gap is null
            && (IsOfBirths || Measure == Measure.Census)
            && !(IsCount && listed + unknown >= (1 - Tolerance) * total)
        )
        {
            gap = Hole(cells);
        }

        if (gap is { } ages)
        {
            LeaveOut(order, $"the value at {MeasureNames.OfCell(Measure, new RawCell(ages, order, 0))} is missing");
            return null;
        }

        if (order == Band.All && IsOfBirths && total > 0)
        {
            CompareWithTotal(IsCount ? listed + unknown : cells.Sum(cell => cell.Value * cell.Age.YearsOfRate), total);
        }

        // A file may list the women of some ages only, and then only their part of the unknown is ours.
        var share = !IsOfBirths && total - unknown > listed ? listed / (total - unknown) : 1;
        return [.. cells, .. Unknown(grid, order).Select(cell => cell with { Value = cell.Value * share })];
    }

    /// <summary>
    /// An age that evidently had births, and that the row lacks within its range or where other rows have it.
    /// </summary>
    private Band? Hole(List<RawCell> row) =>
        AbsentAges
            .WithBirths(row, IsCount)
            .Where(age =>
                agesInFile.Exists(band => band.Covers(age)) || (age > row[0].Age.First && age < row[^1].Age.Last)
            )
            .Select(age => (Band?)Band.Of(age))
            .FirstOrDefault();

    private void CompareWithTotal(double sum, double total)
    {
        if (Math.Abs(sum - total) > Tolerance * total + (IsCount ? 0 : 0.005))
        {
            country.Raw.Mark(Measure, blank.Year, Marks.Incomplete);
            country.Warn(
                blank.Year,
                "ages_against_total",
                Invariant(
                    $"In {country.File.ShortName} the {Name(Band.All)} by age add up to {sum:G8}, against a total of "
                        + $"{total:G8}. Only those by age are used. Look for ages that are missing or counted twice."
                )
            );
        }
        else if (IsCount && total - sum >= 1)
        {
            country.Notes.Add(
                new QualityNote(
                    blank.Year,
                    "ages_against_total",
                    Severity.Info,
                    Invariant(
                        $"In {country.File.ShortName}, {total - sum:G8} of the total of {total:G8} "
                            + $"births are at no listed age, and are left out."
                    )
                )
            );
        }
    }
}
