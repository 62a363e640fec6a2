using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>A measure by which a change in the TFR is split. Its own change is the quantum.</summary>
/// <param name="Indicator">Its declaration.</param>
/// <param name="Quantum">Its change between two years, among this many orders and the single ages.</param>
internal sealed record SplitMeasure(
    BirthIndicator Indicator,
    Func<YearMeasures, YearMeasures, int, double[][]>? Quantum
)
{
    /// <summary>The one measure that also tells the parity effect apart.</summary>
    public static SplitMeasure Pf { get; } =
        new(Named("pf"), (before, after, orders) =>
            OrderCells.Pooled(TableShares.Between(before.Adjusted, after.Adjusted, after.Convention), orders)
        );

    /// <summary>No adjustment, and so a split by age alone: that of all births together would mislead.</summary>
    public static SplitMeasure Tfr { get; } = new(Named("tfr"), null);

    /// <summary>In the order of preference, where several have a value.</summary>
    public static IReadOnlyList<SplitMeasure> All { get; } =
    [
        Pf,
        SpreadAsRates("tfr_p_star"),
        SpreadAsRates("tfr_kp"),
        SpreadAsRates("tfr_bf"),
        new(Named("tfr_ko"), (before, after, orders) =>
            OrderCells.Difference(AdjustedRates(before, orders), AdjustedRates(after, orders))
        ),
        new(Named("com_tfr"), Combined),
        new(Named("patfr_sobotka"), (before, after, orders) =>
            OrderCells.Pooled(Simplified(before, after, int.MaxValue), orders)
        ),
        Tfr,
    ];

    public string Name => Indicator.Name;

    public bool IsAdjusted => Quantum is not null;

    /// <summary>The cells of <c>tfr_ko</c>.</summary>
    public static double[][] AdjustedRates(YearMeasures year, int orders) =>
        OrderCells.Pooled(
            [
                .. year.Data.ByOrder.Select(
                    (order, parity) =>
                        year.ChangeOf(parity)?.Adjust(order.Rates!).Values.ToArray() ?? new double[Ages.Count]
                ),
            ],
            orders
        );

    /// <summary>
    /// With the flags of all that a split by it reads of the year. No value if it cannot split that year.
    /// </summary>
    public Figure In(YearMeasures year)
    {
        if (
            !year.Data.Has(IsAdjusted ? Needs.Rates | Needs.RatesByOrder : Needs.Rates, null)
            || Indicator.Of(year, null) is not { } own
        )
        {
            return Figure.Missing(Flag.MissingData);
        }

        var withTfr = own.With(Tfr.Indicator.Of(year, null)!.Value.Flags);
        return this == Pf && own.Value is not null
            ? Figure.Of(withTfr, year.AdjustedTfr(null), (pf, _) => pf)
            : withTfr;
    }

    private static BirthIndicator Named(string name) =>
        Catalogue.Period.OfType<BirthIndicator>().Single(indicator => indicator.Name == name);

    /// <summary>A measure whose adjustment of an order is the same at all ages.</summary>
    private static SplitMeasure SpreadAsRates(string name)
    {
        var indicator = Named(name);
        double[] OfOrder(YearMeasures year, BirthOrder order)
        {
            var rates = year.Data[order].Rates!;
            var factor = rates.Total > 0 ? indicator.Compute(year, order).Value!.Value / rates.Total : 0;
            return [.. rates.Values.ToArray().Select(rate => factor * rate)];
        }

        double[][] Cells(YearMeasures year, int orders) =>
            OrderCells.Pooled([.. year.Country.Orders.Select(order => OfOrder(year, order))], orders);
        return new(indicator, (before, after, orders) =>
            OrderCells.Difference(Cells(before, orders), Cells(after, orders))
        );
    }

    private static double[][] Simplified(YearMeasures before, YearMeasures after, int counted)
    {
        static IntensitySchedule[] Of(YearMeasures year) =>
            Array.ConvertAll(year.Rivals.Simplified, parity => parity.Intensities);
        return TableShares.Between(Of(before), Of(after), after.Convention, counted);
    }

    /// <summary>The first orders from the table, and the others as they were observed.</summary>
    private static double[][] Combined(YearMeasures before, YearMeasures after, int orders)
    {
        var fromTable = Enumerable
            .Range(0, orders)
            .Count(index => SobotkaAdjustment.IsFromTable(BirthOrder.At(index, orders)));
        var observed = OrderCells.Difference(
            OrderCells.Rates(before.Data, orders),
            OrderCells.Rates(after.Data, orders)
        );
        return [.. Simplified(before, after, fromTable)[..fromTable], .. observed[fromTable..]];
    }
}
