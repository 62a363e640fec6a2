using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>One correction at work on one year's tables of its measure.</summary>
internal sealed class CorrectedYear(Correction correction, List<RawTable> tables)
{
    private int Year => tables[0].Year;

    private Measure Measure => tables[0].Measure;

    /// <summary>The tables in the same places; null for one that is dropped.</summary>
    /// <exception cref="BadCountryException">The correction does not fit them.</exception>
    public List<RawTable?> Apply(PreparationLog log)
    {
        var (after, change) = correction switch
        {
            { Value: { } value } => SetOne(value),
            { Factor: { } factor } => Multiply(factor),
            { DropsOrdersOnly: true } => (
                tables.ConvertAll(table => table.OrderCount == 0 ? table : null),
                "by order left out"
            ),
            _ => (tables.ConvertAll(_ => default(RawTable)), "left out"),
        };
        var sparesTotals =
            correction.DropsOrdersOnly
            || Measure is Measure.Intensity or Measure.Census
            || (correction.Order is not null && KeepsTotals(after));
        foreach (var year in TouchedYears())
        {
            log.Mark(year, byOrder: sparesTotals, Flag.Corrected);
        }

        log.Note(
            Year,
            Flag.Corrected.ToText(),
            Severity.Info,
            $"Correction of {correction.Of}, {change}: {correction.Reason}"
        );
        return after;
    }

    private static bool AddsUp(RawTable orders, RawCell total)
    {
        var rounding = orders.Measure == Measure.Rate ? 5e-5 : 0.05;
        return Math.Abs(SumAt(orders, total.Age) - total.Value) <= (0.001 * total.Value) + rounding;
    }

    private static double SumAt(RawTable table, Band age) =>
        table.Cells.Where(cell => cell.Age == age && cell.Value > 0).Sum(cell => cell.Value);

    private static RawTable Changed(RawTable table, Func<RawCell, double> value) =>
        table with
        {
            Cells = Array.ConvertAll(table.Cells, cell => cell with { Value = value(cell) }),
        };

    private bool KeepsTotals(List<RawTable?> after) =>
        tables.Zip(after).All(pair => pair.First.OrderCount > 0 || pair.First.Cells.SequenceEqual(pair.Second!.Cells));

    /// <summary>
    /// Women on 1 January also close the year before, and a cohort's year of age runs on into the next.
    /// </summary>
    private int[] TouchedYears() =>
        Measure switch
        {
            Measure.Population => [Year - 1, Year],
            _ when Measure == Measure.Census || tables.Exists(table => table.Shape == Shape.CohortAge) =>
            [
                Year,
                Year + 1,
            ],
            _ => [Year],
        };

    private (List<RawTable?> After, string Change) Multiply(double factor)
    {
        var count = tables.Sum(table => table.Cells.Count(correction.Names));
        if (count == 0)
        {
            throw Misfit("names no cell of the input. Give ages and orders as the source has them");
        }

        var after = tables.ConvertAll(table =>
            Changed(table, cell => correction.Names(cell) ? cell.Value * factor : cell.Value)
        );
        return (WithTotalsFollowing(after), Invariant($"{count} cells multiplied by {factor}"));
    }

    private (List<RawTable?> After, string Change) SetOne(double value)
    {
        var shape = tables.Min(table => table.Shape);
        var isOfOneOrder = correction.Order is not null;
        var own = tables.FindAll(table =>
            (table.OrderCount > 0) == isOfOneOrder && (table.Shape == shape || shape == Shape.LowerTriangle)
        );
        if (own.SelectMany(table => table.Cells.Where(correction.Names)).ToList() is not [var named])
        {
            throw Misfit(
                "must name exactly one cell to give it a value. "
                    + "Give its age and order as the source has them, or use multiply"
            );
        }

        if (correction.Was is { } was && !(Math.Abs(named.Value - was) <= 1e-9 * was))
        {
            throw Misfit(
                Invariant(
                    $"expects {was}, but the source now has {named.Value}. "
                        + $"Remove the correction, or bring it up to date"
                )
            );
        }

        RawTable Corrected(RawTable table)
        {
            if (own.Contains(table))
            {
                return Changed(table, cell => correction.Names(cell) ? value : cell.Value);
            }

            // A new total is shared among the orders as the old one was.
            var sharesTotal = !isOfOneOrder && table.Shape == shape && named.Value > 0 && AddsUp(table, named);
            return sharesTotal
                ? Changed(table, cell => cell.Age == named.Age ? cell.Value * value / named.Value : cell.Value)
                : table;
        }

        return (
            WithTotalsFollowing(tables.ConvertAll(Corrected)),
            Invariant($"at {MeasureNames.OfCell(Measure, named)} from {named.Value} to {value}")
        );
    }

    /// <summary>
    /// When an order is corrected, a total that was the sum of the orders stays so. One that was not is the source's
    /// own figure, and is kept.
    /// </summary>
    private List<RawTable?> WithTotalsFollowing(List<RawTable> after)
    {
        RawTable Following(RawTable table)
        {
            var orders = tables.FindIndex(other => other.OrderCount > 0 && other.Shape == table.Shape);
            if (correction.Order is null || table.OrderCount > 0 || orders < 0)
            {
                return table;
            }

            double Change(Band age) => SumAt(after[orders], age) - SumAt(tables[orders], age);
            return Changed(table, total =>
                AddsUp(tables[orders], total) ? Math.Max(0, total.Value + Change(total.Age)) : total.Value
            );
        }

        return [.. after.Select(Following)];
    }

    private BadCountryException Misfit(string fault) =>
        new(Invariant($"The correction of {correction.Of} in {Year} ({correction.Reason}) {fault}."));
}
