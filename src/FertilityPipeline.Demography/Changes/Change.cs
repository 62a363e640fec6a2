using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Changes;

/// <summary>A change in the TFR or in births, split exactly.</summary>
/// <param name="Measure">By which it is split.</param>
/// <param name="From">The TFR or the births at its start.</param>
/// <param name="To">Those at its end.</param>
/// <param name="Cells">Its parts.</param>
/// <param name="Flags">Those of both ends.</param>
internal sealed record Change(SplitMeasure Measure, double From, double To, ChangeCells Cells, Flag Flags)
{
    /// <summary>
    /// The sum of the steps from each year to the next. TFR = PF + (tfr_ko − PF) + (TFR − tfr_ko), so a step is that of
    /// quantum, plus that of the parity effect, plus that of the tempo effect. Other measures have no middle term.
    /// </summary>
    /// <param name="years">Each with the measure's figure, which has a value.</param>
    /// <param name="measure">By which to split.</param>
    /// <param name="ofBirths">False for the TFR.</param>
    public static Change Along(
        IReadOnlyList<(YearMeasures Year, Figure Figure)> years,
        SplitMeasure measure,
        bool ofBirths
    )
    {
        var (first, last) = (years[0], years[^1]);
        var orders = measure.IsAdjusted ? Math.Min(first.Year.Country.OrderCount, last.Year.Country.OrderCount) : 0;
        string[] ofRates =
            measure == SplitMeasure.Pf ? [ChangePart.Quantum, ChangePart.Tempo, ChangePart.Parity]
            : measure.IsAdjusted ? [ChangePart.Quantum, ChangePart.Tempo]
            : ofBirths ? [ChangePart.Rates]
            : [];
        var cells = new ChangeCells(
            ofBirths ? [.. ofRates, ChangePart.Women] : ofRates,
            [.. Enumerable.Range(0, orders).Select(index => BirthOrder.At(index, orders).ToString())]
        );
        foreach (var (before, after) in years.Zip(years.Skip(1)))
        {
            var (then, now) = (OrderCells.Rates(before.Year.Data, orders), OrderCells.Rates(after.Year.Data, orders));
            var women = ofBirths ? new WomenWeights(before.Year.Data, after.Year.Data) : null;
            var observed = OrderCells.Difference(then, now);
            foreach (
                var (part, changes) in measure.IsAdjusted
                    ? Split(observed, before, after, measure)
                    : [(ofBirths ? ChangePart.Rates : ChangeCells.All, observed)]
            )
            {
                Add(cells, part, changes, women);
            }

            for (var age = 0; women is not null && age < Ages.Count; age++)
            {
                women.AddEffect(cells, age, [.. then.Zip(now, (x, y) => x[age] + y[age])]);
            }
        }

        var flags = first.Figure.Flags | last.Figure.Flags;
        return new(measure, TotalOf(first.Year.Data, ofBirths), TotalOf(last.Year.Data, ofBirths), cells, flags);
    }

    public static double TotalOf(YearData year, bool ofBirths) =>
        (ofBirths ? year.All.TotalBirths : year.All.Tfr)!.Value;

    private static (string Part, double[][] Changes)[] Split(
        double[][] observed,
        (YearMeasures Year, Figure Figure) before,
        (YearMeasures Year, Figure Figure) after,
        SplitMeasure measure
    )
    {
        var orders = observed.Length;
        var quantum = OrderCells.AddingUpTo(
            after.Figure.Value!.Value - before.Figure.Value!.Value,
            measure.Quantum!(before.Year, after.Year, orders)
        );
        if (measure != SplitMeasure.Pf)
        {
            return [(ChangePart.Quantum, quantum), (ChangePart.Tempo, OrderCells.Difference(quantum, observed))];
        }

        var adjusted = OrderCells.Difference(
            SplitMeasure.AdjustedRates(before.Year, orders),
            SplitMeasure.AdjustedRates(after.Year, orders)
        );
        return
        [
            (ChangePart.Quantum, quantum),
            (ChangePart.Tempo, OrderCells.Difference(adjusted, observed)),
            (ChangePart.Parity, OrderCells.Difference(quantum, adjusted)),
        ];
    }

    private static void Add(ChangeCells cells, string part, double[][] changes, WomenWeights? women)
    {
        foreach (var (order, byAge) in changes.Index())
        {
            for (var age = 0; age < Ages.Count; age++)
            {
                cells.Add(part, age, order, byAge[age] * (women?.Mean[age] ?? 1));
            }
        }
    }
}
