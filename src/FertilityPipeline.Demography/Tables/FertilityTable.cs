namespace FertilityPipeline.Demography;

/// <summary>
/// A cohort of one woman followed through age and parity (Ortega and Kohler 2002, §4; Kohler and Ortega 2002,
/// Results 9–14). The highest parity is open. A measure is null where the table has no births to base it on.
/// </summary>
public sealed class FertilityTable
{
    private readonly double _startAge;
    private readonly int _parities;
    private readonly int _ages;
    private readonly TableCells _cells;

    /// <summary>The first age's intensities cover only the rest of its year.</summary>
    internal FertilityTable(double startAge, TableCells cells)
    {
        (_startAge, _ages, _parities, _cells) = (startAge, cells.Layout.Ages, cells.Layout.Parities, cells);
        FirstAge = (int)startAge;
    }

    /// <summary>The first age, in completed years.</summary>
    public int FirstAge { get; }

    /// <summary>The last age, in completed years.</summary>
    public int LastAge => FirstAge + _ages - 1;

    /// <summary>The birth orders, from the first to the open one.</summary>
    public IReadOnlyList<BirthOrder> Orders =>
        [.. Enumerable.Range(0, _parities).Select(index => BirthOrder.At(index, _parities))];

    /// <summary>
    /// Builds the table of a woman who starts at an exact age and a parity: by default childless, at the youngest age.
    /// </summary>
    /// <param name="intensities">One schedule for each parity from 0. The last is open.</param>
    /// <param name="convention">How intensities become births.</param>
    /// <param name="fromAge">The birthday at which she starts.</param>
    /// <param name="fromParity">Her parity on that day.</param>
    public static FertilityTable Build(
        IReadOnlyList<IntensitySchedule> intensities,
        TableConvention convention = TableConvention.Papers,
        int fromAge = Ages.Youngest,
        Parity fromParity = default
    )
    {
        ArgumentNullException.ThrowIfNull(intensities);
        var parities = intensities.Count;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(fromParity.Children, parities, nameof(fromParity));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(parities, TableRecursion.MaxParities, nameof(intensities));
        return Of([.. intensities.Select(schedule => new TableColumn(schedule))], convention, fromAge, fromParity);
    }

    /// <summary>The share of women at a parity on a birthday, up to the one after <see cref="LastAge"/>.</summary>
    public double Women(Parity parity, int exactAge) => _cells.Women[Cell(parity, exactAge, _ages + 1)];

    /// <summary>The final parity distribution. At parity 0 it is childlessness.</summary>
    public double FinalShare(Parity parity) => Women(parity, LastAge + 1);

    /// <summary>Births of one order at one age.</summary>
    public double Births(BirthOrder order, int age) => _cells.Births[Cell(order.AtRisk, age, _ages)];

    /// <summary>
    /// Births per woman, of one order or of all: the PATFR of observed intensities, and PF of adjusted ones.
    /// </summary>
    public double TotalBirths(BirthOrder? order = null) =>
        _cells.Totals[order is { } one ? Checked(one.AtRisk) : _parities];

    /// <summary>Births per woman before a birthday, of one order or of all (Ortega and Kohler 2002, eq. 9).</summary>
    public double BirthsBefore(int exactAge, BirthOrder? order = null)
    {
        var (from, to) = ParitiesOf(order);
        var rows = Math.Clamp(exactAge - FirstAge, 0, _ages);
        var total = 0.0;
        for (var parity = from; parity < to; parity++)
        {
            total += TableCells.Sum(_cells.Births.AsSpan(_cells.Layout.Cell(parity, 0), rows));
        }

        return total;
    }

    /// <summary>The mean age at the table's births, of one order or of all.</summary>
    public double? MeanAge(BirthOrder? order = null)
    {
        var (from, to) = ParitiesOf(order);
        var (births, layout) = (_cells.Births, _cells.Layout);
        double total = 0,
            ageTotal = 0,
            midpoint = Midpoint(0);
        for (var row = 0; row < _ages; row++, midpoint = FirstAge + row + 0.5)
        {
            for (var parity = from; parity < to; parity++)
            {
                var born = births[layout.Cell(parity, row)];
                total += born;
                ageTotal += born * midpoint;
            }
        }

        return Ratio(ageTotal, total);
    }

    /// <summary>
    /// Of the women who are ever at risk of this birth, the share who have it. Null for the open order, whose births
    /// repeat.
    /// </summary>
    public double? ProgressionRatio(BirthOrder order)
    {
        var everAtRisk =
            Women(order.AtRisk, FirstAge) + (order.Number > 1 ? TotalBirths(new BirthOrder(order.Number - 1)) : 0);
        return order.Number == _parities ? null : Ratio(TotalBirths(order), everAtRisk);
    }

    /// <summary>
    /// The mean years from the previous birth to this one, for women who have both (Ortega and Kohler 2002, eq. 10).
    /// Null for the first and the open order, and where some women start the table with the previous birth behind them.
    /// </summary>
    public double? BirthInterval(BirthOrder order)
    {
        if (Women(order.AtRisk, FirstAge) > 0 || order.Number == 1 || order.Number == _parities)
        {
            return null;
        }

        double staying = 1,
            progressing = 0,
            ageTotal = 0;
        for (var row = _ages - 1; row >= 0; row--)
        {
            // As in the paper's Table 7, the chance of a further birth counts from the age of the previous one.
            staying *= 1 - _cells.Layout.Probability(_cells.Intensities[Cell(order.AtRisk, FirstAge + row, _ages)]);
            var previous = _cells.Births[_cells.Layout.Cell(order.Number - 2, row)];
            progressing += previous * (1 - staying);
            ageTotal += previous * (1 - staying) * Midpoint(row);
        }

        return MeanAge(order) - Ratio(ageTotal, progressing);
    }

    /// <summary>
    /// The years that a woman lives at a parity between two birthdays (Ortega and Kohler 2002, Table 6).
    /// </summary>
    public double WaitingTime(Parity parity, int fromAge, int toAge)
    {
        var years = 0.0;
        for (var age = Math.Max(fromAge, FirstAge); age < Math.Min(toAge, LastAge + 1); age++)
        {
            var share =
                _cells.Layout.Convention == TableConvention.Hfd
                    ? _cells.Layout.HfdPersonYears(_cells.Women, _cells.Intensities, Checked(parity), age - FirstAge)
                    : (Women(parity, age) + Women(parity, age + 1)) / 2;
            years += share * (age + 1 - Math.Max(age, _startAge));
        }

        return years;
    }

    /// <summary>The mean order of the births at one age, or at all ages. The open order counts as its lowest.</summary>
    public double? MeanBirthOrder(int? age = null)
    {
        var rows = age is { } one ? [Cell(default, one, _ages)] : Enumerable.Range(0, _ages).ToArray();
        return Ratio(
            rows.Sum(row => BirthsInRow(row, byOrder: true)),
            rows.Sum(row => BirthsInRow(row, byOrder: false))
        );
    }

    internal static FertilityTable Of(
        TableColumn[] columns,
        TableConvention convention,
        int fromAge = Ages.Youngest,
        Parity fromParity = default
    )
    {
        var layout = new TableRecursion(convention, columns.Length, Ages.Count - Ages.IndexOf(fromAge));
        return new(fromAge, new TableCells(layout, columns, fromParity));
    }

    private static double? Ratio(double numerator, double denominator) =>
        denominator > 0 ? numerator / denominator : null;

    private (int From, int To) ParitiesOf(BirthOrder? order) =>
        order is { } one ? (Checked(one.AtRisk), one.Number) : (0, _parities);

    private double Midpoint(int row) => (Math.Max(FirstAge + row, _startAge) + FirstAge + row + 1) / 2;

    private double BirthsInRow(int row, bool byOrder)
    {
        var total = 0.0;
        for (var parity = 0; parity < _parities; parity++)
        {
            total += _cells.Births[_cells.Layout.Cell(parity, row)] * (byOrder ? parity + 1 : 1);
        }

        return total;
    }

    private int Checked(Parity parity)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(parity.Children, _parities, nameof(parity));
        return parity.Children;
    }

    private int Cell(Parity parity, int age, int rows)
    {
        var column = Checked(parity);
        ArgumentOutOfRangeException.ThrowIfLessThan(age, FirstAge);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(age, FirstAge + rows);
        return _cells.Layout.Cell(column, age - FirstAge);
    }
}
