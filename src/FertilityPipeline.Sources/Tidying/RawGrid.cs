namespace FertilityPipeline.Sources.Tidying;

/// <summary>
/// One table's cells as written, by age and order, with the blanks that its own totals show to be zero.
/// </summary>
internal sealed class RawGrid
{
    /// <summary>The share of a year's births that blank cells may hide and still count as empty.</summary>
    private const double Slack = 0.001;

    private readonly Dictionary<Band, Dictionary<Band, (double Value, int Line)>> _rows = [];

    /// <param name="cells">As read.</param>
    /// <param name="mayRepeat">
    /// Whether a value may stand again unchanged, as all women do on the row of each order.
    /// </param>
    /// <param name="duplicate">Receives a repeated cell, its line and the earlier line.</param>
    public RawGrid(IEnumerable<(RawCell Cell, int Line)> cells, bool mayRepeat, Action<RawCell, int, int> duplicate)
    {
        foreach (var (cell, line) in cells)
        {
            var row = _rows.GetValueOrDefault(cell.Order) ?? (_rows[cell.Order] = []);
            if (!row.TryGetValue(cell.Age, out var earlier) || double.IsNaN(earlier.Value))
            {
                row[cell.Age] = (cell.Value, line);
            }
            else if (double.IsNaN(cell.Value) || (mayRepeat && cell.Value == earlier.Value))
            {
                continue;
            }
            else if (cell.Age == Band.Unknown || cell.Order == Band.Unknown)
            {
                // A source may have several labels for the unknown.
                row[cell.Age] = (earlier.Value + cell.Value, earlier.Line);
            }
            else
            {
                duplicate(cell, line, earlier.Line);
            }
        }
    }

    public List<RawCell> Cells => [.. _rows.Keys.SelectMany(Row)];

    /// <summary>NaN if it is blank or absent.</summary>
    public double this[Band age, Band order] =>
        _rows.TryGetValue(order, out var row) && row.TryGetValue(age, out var cell) ? cell.Value : double.NaN;

    public IEnumerable<RawCell> Row(Band order) =>
        _rows.TryGetValue(order, out var row) ? row.Select(pair => new RawCell(pair.Key, order, pair.Value.Value)) : [];

    public IEnumerable<RawCell> StatedAges(Band order) =>
        Row(order).Where(cell => cell.Age != Band.All && cell.Age != Band.Unknown);

    public int LineOf(Band age, Band order) =>
        _rows.TryGetValue(order, out var row) ? row.GetValueOrDefault(age).Line : 0;

    /// <summary>
    /// Agencies print a dash or nothing for no births. Where a total leaves no room for more, that is not a gap.
    /// </summary>
    /// <param name="orders">Bands that do not overlap.</param>
    public void ZeroWhatTotalsExclude(IReadOnlyList<Band> orders)
    {
        var slack =
            Slack
            * (
                this[Band.All, Band.All] is > 0 and var all
                    ? all
                    : StatedAges(Band.All).Select(cell => Known(cell.Value)).DefaultIfEmpty().Max()
            );
        for (
            var pass = 0;
            pass < 2 && _rows.Values.Any(row => row.Values.Any(cell => double.IsNaN(cell.Value)));
            pass++
        )
        {
            foreach (var total in Row(Band.All).ToList())
            {
                if (orders.Append(Band.Unknown).Sum(order => Known(this[total.Age, order])) >= total.Value - slack)
                {
                    Zero(orders.Select(order => (total.Age, order)));
                }
            }

            foreach (var order in orders.Append(Band.All).Where(order => this[Band.All, order] >= 0))
            {
                var finest = AgeCover.Finest(
                    StatedAges(order).Where(cell => cell.Value >= 0),
                    isCount: true,
                    (_, _) => { }
                );
                if (finest.Sum(cell => cell.Value) + Known(this[Band.Unknown, order]) >= this[Band.All, order] - slack)
                {
                    Zero(
                        StatedAges(order)
                            .Where(cell => !finest.Exists(other => other.Age.Overlaps(cell.Age)))
                            .Select(cell => (cell.Age, order))
                    );
                }
            }
        }
    }

    private static double Known(double value) => double.IsNaN(value) ? 0 : value;

    private void Zero(IEnumerable<(Band Age, Band Order)> cells)
    {
        foreach (var (age, order) in cells.ToList())
        {
            if (_rows.TryGetValue(order, out var row) && row.TryGetValue(age, out var cell) && double.IsNaN(cell.Value))
            {
                row[age] = (0, cell.Line);
            }
        }
    }
}
