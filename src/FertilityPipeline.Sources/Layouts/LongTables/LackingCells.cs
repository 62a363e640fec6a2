using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>
/// A year that lacks rows. <c>Line</c> is its last; <c>IsAtEnd</c> says that the row which ends other years is among
/// them.
/// </summary>
internal sealed record Lack(int Year, int Line, string Cause, bool IsAtEnd)
{
    /// <summary>Too little to fail the country, yet too much to be empty cells.</summary>
    public bool IsSlight { get; init; }

    /// <summary>False if an order is absent as a whole.</summary>
    public bool IsOfSomeAges { get; init; } = true;

    /// <summary>The year, if only its orders lack rows and its total is given.</summary>
    public YearCells? WithTotal { get; init; }
}

/// <summary>Finds years with rows lost, which would otherwise read as no births.</summary>
internal static class LackingCells
{
    private const double LargestShare = 0.01;

    /// <summary>A cell with fewer births in one year may well be empty in the next.</summary>
    private const double SureBirths = 10;

    /// <summary>Parity exposures are often unknown at higher ages.</summary>
    private const int LastSureExposureAge = 44;

    public static IEnumerable<Lack> AmongAllAges(CountryCells cells, ValueColumn column)
    {
        var years = cells.Years().ConvertAll(y => (y.Year, y[column.Quantity, column.Order!.Value]!.Lines));
        var (first, last) = (Ages.Count, -1);
        foreach (var (_, lines) in years)
        {
            first = Math.Min(first, lines.AsSpan().IndexOfAnyExcept(0) is var i and >= 0 ? i : first);
            last = Math.Max(last, lines.AsSpan().LastIndexOfAnyExcept(0));
        }

        foreach (var (year, lines) in years)
        {
            if (last >= 0 && Array.IndexOf(lines, 0, first, last - first + 1) is var absent and >= 0)
            {
                yield return new Lack(
                    year,
                    absent > first ? lines[absent - 1] : lines.Max(),
                    Invariant($"{cells.Country} {year} lacks age {Ages.Youngest + absent}"),
                    IsAtEnd: false
                );
            }
        }
    }

    /// <summary>
    /// A sparse file leaves out empty cells, so an absent one counts by what it holds in the nearest year.
    /// </summary>
    public static IEnumerable<Lack> ThatMatter(CountryCells cells, LongTable layout)
    {
        var quantity = layout.Values.Select(v => v.Quantity).MinBy(q => q == Quantity.Exposure ? int.MaxValue : (int)q);
        foreach (var orders in new[] { [0], Enumerable.Range(1, cells.HighestOrder).ToArray() })
        {
            var years = cells.Years().FindAll(y => orders.Any(o => y[quantity, o]?.HasValues == true));
            var writesZeros = years.Any(y => orders.Any(o => y[quantity, o]?.Values.Contains(0) == true));
            for (var i = 0; i < years.Count; i++)
            {
                var before = i > 0 ? years[i].Year - years[i - 1].Year : int.MaxValue;
                var after = i + 1 < years.Count ? years[i + 1].Year - years[i].Year : int.MaxValue;
                Lack?[] lacks =
                [
                    i > 0 && before <= after ? Compare(years[i], years[i - 1]) : null,
                    i + 1 < years.Count && after <= before ? Compare(years[i], years[i + 1]) : null,
                ];
                if (lacks.OfType<Lack>().MinBy(l => l.IsSlight) is { } lack)
                {
                    yield return lack;
                }
            }

            Lack? Compare(YearCells year, YearCells other) =>
                Between(year, other, quantity, orders, writesZeros, cells.Country, layout);
        }
    }

    private static Lack? Between(
        YearCells year,
        YearCells other,
        Quantity quantity,
        int[] orders,
        bool writesZeros,
        string country,
        LongTable layout
    )
    {
        var oldest = orders.Max(o => Oldest(year[quantity, o]));
        double total = 0,
            lacking = 0;
        (double Value, int Order, int Index) largest = default;
        (int Line, bool IsLacking) otherEnd = default;
        foreach (var order in orders)
        {
            var (here, there) = (year[quantity, order], other[quantity, order]);
            for (var i = 0; there is not null && i < Ages.Count; i++)
            {
                var isAbsent = here is null || here.Lines[i] == 0;
                otherEnd = there.Lines[i] > otherEnd.Line ? (there.Lines[i], isAbsent) : otherEnd;
                var value = there.Values[i] > 0 ? there.Values[i] : 0;
                total += value;
                if (isAbsent && CountsAsLost(here, i, value))
                {
                    lacking += value;
                    largest = value > largest.Value ? (value, order, i) : largest;
                }
            }
        }

        var isSlight = lacking <= LargestShare * total;
        var lostBirths = isSlight ? largest.Value : lacking;
        var isNegligible = quantity == Quantity.Births ? lostBirths < SureBirths : isSlight;
        if (isNegligible)
        {
            return null;
        }

        var example = Invariant(
            $"age {Ages.Youngest + largest.Index}"
                + $"{(largest.Order == 0 ? "" : ", " + RowFaults.OrderName(largest.Order, layout))}"
        );
        var cause = Invariant(
            $"{country} {year.Year} lacks rows, such as {example}, that hold {100 * lacking / total:0.##}% "
                + $"of the {quantity.ToString().ToLowerInvariant()} in {other.Year}"
        );
        return new Lack(year.Year, orders.Max(o => year[quantity, o]?.Lines.Max() ?? 0), cause, otherEnd.IsLacking)
        {
            IsSlight = isSlight,
            IsOfSomeAges = year[quantity, largest.Order] is not null,
            WithTotal = orders is not [0] && year[quantity, 0]?.HasValues == true ? year : null,
        };

        bool CountsAsLost(AgeCells? here, int index, double valueInOtherYear) =>
            quantity switch
            {
                Quantity.Births => writesZeros || valueInOtherYear >= SureBirths || index > oldest,
                Quantity.Exposure => Ages.Youngest + index is >= Ages.FirstRequired and <= LastSureExposureAge,

                // Intensities are high and erratic at the youngest ages of a parity, where there are hardly any women.
                Quantity.Intensity => here is null || index > Array.FindIndex(here.Lines, line => line > 0),
                _ => true,
            };
    }

    private static int Oldest(AgeCells? cells) => cells?.Lines.AsSpan().LastIndexOfAnyExcept(0) ?? -1;
}
