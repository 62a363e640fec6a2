namespace FertilityPipeline.Demography.Observations;

/// <summary>
/// A value that a program gives. Women have the order that they are at risk of; null is all together.
/// </summary>
internal readonly record struct GivenRow(int Year, AgeGroup Age, int? Order, double Value);

/// <summary>
/// Turns a program's rows into tables. Unlike a file's, they are not tidied: whatever is not whole is refused.
/// </summary>
internal sealed class GivenTables
{
    public const int HighestOrder = 20;

    private const int FirstYear = 1000;
    private const int LastYear = 2999;

    /// <summary>Keeps every sum and product of values finite.</summary>
    private const double LargestValue = 1e12;

    private readonly Measure _measure;
    private readonly string _parameter;
    private readonly int _openOrder;

    private GivenTables(Measure measure, string parameter, int openOrder) =>
        (_measure, _parameter, _openOrder) = (measure, parameter, openOrder);

    /// <summary>For each year a table of all orders, and one by order if it has them.</summary>
    /// <exception cref="ArgumentException">It names <paramref name="parameter"/>.</exception>
    public static List<RawTable> Of(Measure measure, IEnumerable<GivenRow> rows, string parameter)
    {
        var all = rows.ToList();
        var tables = new GivenTables(measure, parameter, all.Max(row => row.Order) ?? 0);
        all.ForEach(tables.Check);
        return all.Count > 0
            ? [.. all.GroupBy(row => row.Year).OrderBy(year => year.Key).SelectMany(tables.OfYear)]
            : throw new ArgumentException("There are no rows.", parameter);
    }

    /// <summary>Single ages are also judged over all years together, where few births still tell.</summary>
    public static IEnumerable<QualityNote> NotesIfNarrow(List<RawTable> tables)
    {
        static QualityNote Note(int? year, int age) =>
            AbsentAges.Note(year, Invariant($"There is no row at age {age}"));

        var totals = tables.FindAll(IsTotalOfBirths);
        var ofYears = totals
            .SelectMany(table =>
                AbsentAges
                    .WithBirths([.. table.Cells], table.Measure == Measure.Births)
                    .Take(1)
                    .Select(age => Note(table.Year, age))
            )
            .ToList();
        var byAge = totals.SelectMany(table => table.Cells).ToLookup(cell => cell.Age);
        double Pooled(int age) =>
            byAge.Contains(Band.Of(age)) ? byAge[Band.Of(age)].Sum(cell => cell.Value) : double.NaN;
        return ofYears.Count > 0 || byAge.Any(ages => ages.Key.First != ages.Key.Last)
            ? ofYears
            : AbsentAges.WithBirths(Pooled).Take(1).Select(age => Note(null, age));
    }

    /// <summary>Refuses a year whose zeros must stand for "unknown". Rates do not say that the women are few.</summary>
    /// <exception cref="ArgumentException">It names <paramref name="parameter"/>.</exception>
    public static void RefuseNoBirths(List<RawTable> tables, string parameter)
    {
        double Women(int year) =>
            tables
                .Where(table => table is { OrderCount: 0, Measure: Measure.Exposure } && table.Year == year)
                .Sum(table => table.Cells.Sum(cell => cell.Value));
        var empty = tables.Find(table =>
            IsTotalOfBirths(table)
            && table.Cells.All(cell => cell.Value == 0)
            && (table.Measure == Measure.Rate || NoBirths.IsPastChance(Women(table.Year)))
        );
        if (empty is not null)
        {
            throw new ArgumentException(
                Invariant($"In {empty.Year}: There are no births at any age. If they are unknown, leave the year out."),
                parameter
            );
        }
    }

    private static bool IsTotalOfBirths(RawTable table) =>
        table is { OrderCount: 0, Measure: Measure.Births or Measure.Rate };

    private void Check(GivenRow row)
    {
        var cell = new RawCell(
            new Band(row.Age.First, row.Age.Last),
            row.Order is { } order ? Band.Of(order) : Band.All,
            0
        );
        var fault = row switch
        {
            { Year: < FirstYear or > LastYear } => Invariant($"A year must be from {FirstYear} to {LastYear}."),
            { Order: < 1 or > HighestOrder } => Invariant(
                $"Orders count from 1 to {HighestOrder}, and parities from 0."
            ),
            { Value: not (>= 0 and <= LargestValue) } => Invariant(
                $"The value {row.Value} at {MeasureNames.OfCell(_measure, cell)} must be from 0 to {LargestValue:G}."
            ),
            { Order: not null } when _openOrder == 1 =>
                "There is only the first order or parity, which cannot stand for all. Add the others.",
            _ => null,
        };
        if (fault is not null)
        {
            throw Refuse(row.Year, fault);
        }
    }

    private IEnumerable<RawTable> OfYear(IGrouping<int, GivenRow> year)
    {
        var rows = year.ToLookup(row => row.Order ?? 0);
        var total = Row(year.Key, rows[0], Band.All);
        var byOrder = year.Any(row => row.Order is not null) ? ByOrder(year.Key, rows) : [];
        if (total.Length == 0)
        {
            total =
            [
                .. byOrder
                    .GroupBy(cell => cell.Age)
                    .Select(age => new RawCell(age.Key, Band.All, age.Sum(cell => cell.Value))),
            ];
        }
        else if (byOrder.Length > 0 && _measure != Measure.Exposure)
        {
            RefuseOtherAges(year.Key, total, byOrder);
        }

        return new[] { total, byOrder }
            .Where(cells => cells.Length > 0)
            .Select(cells => new RawTable(_measure, Shape.Square, year.Key, cells));
    }

    private void RefuseOtherAges(int year, RawCell[] total, RawCell[] byOrder)
    {
        static bool Has(RawCell[] cells, int age) => cells.Any(cell => cell.Age.Covers(age));
        if (Band.RequiredAges.FertileAges.Where(age => Has(total, age) != Has(byOrder, age)).ToList() is [var age, ..])
        {
            var (lacking, other) = Has(total, age) ? ("by order", "of all orders") : ("of all orders", "by order");
            throw Refuse(year, Invariant($"Age {age} has a row {other}, but none {lacking}. Give both the same ages."));
        }
    }

    private RawCell[] ByOrder(int year, ILookup<int, GivenRow> rows)
    {
        var orders = Enumerable
            .Range(1, _openOrder)
            .Select(order => Row(year, rows[order], order == _openOrder ? Band.From(order) : Band.Of(order)))
            .ToList();
        var ages = orders.SelectMany(cells => cells).Select(cell => cell.Age).Distinct().Order().ToList();
        foreach (var (index, cells) in orders.Index())
        {
            if (ages.Except(cells.Select(cell => cell.Age)).ToList() is [var absent, ..])
            {
                var place = MeasureNames.OfCell(_measure, new RawCell(absent, Band.Of(index + 1), 0));
                throw Refuse(year, $"There is no row for {place}. Add it, with 0 if there were none.");
            }
        }

        return [.. orders.SelectMany(cells => cells)];
    }

    private RawCell[] Row(int year, IEnumerable<GivenRow> rows, Band order)
    {
        RawCell[] cells =
        [
            .. rows.Select(row => new RawCell(new Band(row.Age.First, row.Age.Last), order, row.Value))
                .OrderBy(cell => cell.Age),
        ];
        foreach (var (younger, older) in cells.Zip(cells.Skip(1)))
        {
            if (older.Age.First <= younger.Age.Last)
            {
                throw Refuse(
                    year,
                    $"The row for {MeasureNames.OfCell(_measure, older)} repeats or overlaps another. Keep one of them."
                );
            }

            if (older.Age.First > younger.Age.Last + 1)
            {
                var place = MeasureNames.OfCell(_measure, older with { Age = Band.Of(younger.Age.Last + 1) });
                throw Refuse(year, $"There is no row for {place}. Add it, with 0 if there were none.");
            }
        }

        return cells;
    }

    private ArgumentException Refuse(int year, string fault) => new(Invariant($"In {year}: {fault}"), _parameter);
}
