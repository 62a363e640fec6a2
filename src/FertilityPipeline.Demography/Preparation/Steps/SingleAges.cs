using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// A raw table as one array of the <see cref="Ages"/> for each order, with the unknown spread and the groups split.
/// </summary>
internal sealed class SingleAges
{
    /// <summary>Groups of women are split over these ages, so that the ages next to ours shape the curve.</summary>
    private static readonly Band WomenAges = new(0, 79);

    private readonly RawTable _table;
    private readonly List<RawCell> _cells;

    /// <exception cref="BadCountryException">Nothing has a stated age and order.</exception>
    public SingleAges(RawTable table)
    {
        _table = table;
        _cells = UnknownSpreading.Spread(table.Cells)
            ?? throw new BadCountryException(
                Invariant(
                    $"None of the {Name} of {table.Year} has a stated age{(table.OrderCount > 0 ? " and order" : "")}, "
                        + $"so there is no proportion to spread them by. Drop the year with a correction."
                )
            );
    }

    public Flag Flags => (Unknown > 0 ? Flag.UnknownSpread : Flag.None) | (Groups.Any() ? Flag.AgesSplit : Flag.None);

    private double Unknown => _table.Cells.Where(cell => !UnknownSpreading.IsKnown(cell)).Sum(cell => cell.Value);

    private IEnumerable<Band> Groups =>
        _cells
            .Where(cell => cell.Value > 0 && !cell.Age.IsSingle && cell.Age.FertileAges.Count() > 1)
            .Select(cell => cell.Age)
            .Distinct()
            .Order();

    private bool IsOfBirths => _table.Measure is Measure.Births or Measure.Rate;

    private string Name => MeasureNames.Of(_table.Measure, _table.OrderCount > 0);

    /// <summary>By order. Ages that the table lacks have no births, and an unknown number of women.</summary>
    /// <param name="women">Of each age, if known: births are split so that their rates are smooth.</param>
    /// <param name="pattern">Already split births of the same year, which groups then follow.</param>
    public double[][] Split(double[]? women = null, double[]? pattern = null)
    {
        var isOfWomen = !IsOfBirths && _table.Measure != Measure.Intensity;
        var cells = isOfWomen ? WithEnds(_cells) : _cells;
        return
        [
            .. Enumerable
                .Range(Math.Min(1, _table.OrderCount), Math.Max(1, _table.OrderCount))
                .Select(order => cells.Where(cell => cell.Order.First == order).OrderBy(cell => cell.Age).ToList())
                .Select(row => isOfWomen ? OfWomen(row, Ages.Youngest) : OfBirths(row, women, pattern)),
        ];
    }

    /// <summary>A table of women of all parities, by age from 0.</summary>
    public double[] GirlsAndWomen() => OfWomen([.. WithEnds(_cells).OrderBy(cell => cell.Age)], firstAge: 0);

    /// <summary>Records the steps on a year whose figures rest on this table.</summary>
    public void Record(PreparationLog log, int year)
    {
        log.Mark(year, _table.OrderCount > 0, Flags);
        Note(log, year);
    }

    public void Note(PreparationLog log, int year)
    {
        var of = year == _table.Year ? Name : Invariant($"{Name} of {_table.Year}");
        if (Unknown > 0)
        {
            var share = Unknown / _table.Cells.Sum(cell => cell.Value);
            log.Note(
                year,
                Flag.UnknownSpread.ToText(),
                share > 0.05 ? Severity.Warning : Severity.Info,
                Invariant(
                    $"{Unknown:G8} of the {of} ({100 * share:0.####}%) have no stated "
                        + $"age{(_table.OrderCount > 0 ? " or order" : "")}, and are spread in proportion."
                )
            );
        }

        if (Groups.Any())
        {
            log.Note(
                year,
                Flag.AgesSplit.ToText(),
                Severity.Info,
                Invariant(
                    $"The {of} at ages {string.Join(", ", Groups)} are split into single years, "
                        + $"keeping each group's total."
                )
            );
        }
    }

    /// <summary>
    /// "45+" may count the women to 49 or to 100. An open group gets as many ages as it fills at the level of the age
    /// next to it.
    /// </summary>
    private static List<RawCell> WithEnds(List<RawCell> cells)
    {
        int Width(Band group, int neighbour, int most)
        {
            var level = cells
                .Where(cell => cell.Age.Covers(neighbour))
                .Sum(cell => cell.Value / (cell.Age.Last - cell.Age.First + 1));
            return level > 0
                ? (int)
                    Math.Clamp(
                        Math.Round(cells.Where(cell => cell.Age == group).Sum(cell => cell.Value) / level),
                        1,
                        most
                    )
                : most;
        }

        Band Closed(Band ages) =>
            ages switch
            {
                var (first, last) when last > WomenAges.Last => new(
                    first,
                    first + Width(ages, first - 1, most: WomenAges.Last - first + 1) - 1
                ),
                { First: 0, Last: >= Ages.Youngest and var last } => new(
                    last + 1 - Width(ages, last + 1, most: last + 1),
                    last
                ),
                _ => ages,
            };

        return
        [
            .. cells
                .Where(cell => cell.Age.First < WomenAges.Last)
                .Select(cell => cell with { Age = Closed(cell.Age) }),
        ];
    }

    private static double[] OfWomen(List<RawCell> row, int firstAge)
    {
        var needed = row.Exists(cell => cell.Age.Overlaps(new(firstAge, Ages.Oldest)) && !cell.Age.IsSingle)
            ? row
            : row.FindAll(cell => cell.Age.IsSingle);
        var split = Ungrouping.Split(
            [.. needed.Select(cell => new GroupTotal(cell.Age.First, cell.Age.Last, cell.Value))],
            [.. Enumerable.Repeat(1.0, WomenAges.Last + 1)]
        );
        return OnlyCovered(split[firstAge..(Ages.Oldest + 1)], row, firstAge);
    }

    private static double[] OnlyCovered(double[] values, List<RawCell> row, int firstAge = Ages.Youngest) =>
        [
            .. values.Select(
                (value, index) => row.Exists(cell => cell.Age.Covers(firstAge + index)) ? value : double.NaN
            ),
        ];

    private double[] OfBirths(List<RawCell> row, double[]? women, double[]? pattern)
    {
        double Total(RawCell cell) =>
            cell.Value
            * _table.Measure switch
            {
                Measure.Rate => cell.Age.YearsOfRate,
                Measure.Intensity => cell.Age.FertileAges.Count(),
                _ => 1,
            };
        List<GroupTotal> groups =
        [
            .. row.Where(cell => cell.Age.FertileAges.Any())
                .Select(cell => new GroupTotal(
                    cell.Age.FertileAges.First() - Ages.Youngest,
                    cell.Age.FertileAges.Last() - Ages.Youngest,
                    Total(cell)
                )),
        ];
        var values = pattern is not null
            ? Ungrouping.InProportion(groups, pattern)
            : Ungrouping.Split(groups, women ?? [.. Enumerable.Repeat(1.0, Ages.Count)]);
        foreach (var outer in row.Where(cell => !cell.Age.FertileAges.Any()))
        {
            values[outer.Age.First < Ages.Youngest ? 0 : ^1] += Total(outer);
        }

        return IsOfBirths ? values : OnlyCovered(values, row);
    }
}
