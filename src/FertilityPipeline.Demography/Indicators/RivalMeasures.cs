using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// One country-year under the adjustments that do not rest on Kohler and Ortega's. A null order is all orders together.
/// </summary>
internal sealed class RivalMeasures(YearData data, IAnalysisOptions options)
{
    /// <summary>The flags under which an adjustment from the adjacent years has no value.</summary>
    public const Flag Unadjusted = Flag.NoAdjacentYear | Flag.NoBirths;

    /// <summary>
    /// Each parity's intensities under Sobotka's adjustment. One that has none stands as zero, and its flags say so.
    /// </summary>
    public (IntensitySchedule Intensities, Flag Flags)[] Simplified => field ??= [.. Orders.Select(Simplify)];

    private IEnumerable<BirthOrder> Orders =>
        Enumerable.Range(0, data.ByOrder.Length).Select(index => BirthOrder.At(index, data.ByOrder.Length));

    private FertilityTable SimplifiedTable =>
        field ??= FertilityTable.Build([.. Simplified.Select(parity => parity.Intensities)], options.Convention);

    private ParityDistribution[] Women => field ??= WomenByAge();

    public Figure BongaartsFeeneyTfr(BirthOrder? order) =>
        Summed(order, one => FromAdjacentYears(one, BongaartsFeeney.Tfr));

    public Figure TfrPStar(BirthOrder? order) =>
        Summed(order, one =>
            Women.Length == 0
                ? Figure.Missing(Flag.MissingData | data.ParityFlags)
                : FromAdjacentYears(one, (before, rates, after) =>
                        BongaartsFeeney.TfrPStar(before, rates, after, one, Women)
                    )
                    .With(data.ParityFlags)
        );

    public Figure KohlerPhilipovTfr(BirthOrder? order) => Summed(order, VarianceAdjusted);

    public Figure SimplifiedPatfr(BirthOrder? order) =>
        Checked(SimplifiedTable.TotalBirths(order), SimplifiedFlags(order));

    public Figure CombinedTfr() =>
        Checked(
            SobotkaAdjustment.CombinedTfr(SimplifiedTable, [.. data.ByOrder.Select(order => order.Rates!)]),
            SimplifiedFlags(Orders.Last(SobotkaAdjustment.IsFromTable))
        );

    /// <summary>A table's births of one order depend on that parity and all below it.</summary>
    public Flag SimplifiedFlags(BirthOrder? order) =>
        Simplified
            .Take(order?.Number ?? int.MaxValue)
            .Aggregate(data.ParityFlags, (flags, parity) => flags | parity.Flags);

    private static Figure Checked(double value, Flag flags) =>
        (flags & Unadjusted) == 0 ? Figure.Of(value, flags) : Figure.Missing(flags);

    private static Figure Of(AdjustedTotal total, BirthOrder order, Flag flags) =>
        Figure.Of(
            total.Value,
            flags
                | TempoSize.Flags(total.IsCapped, total.IsExtreme)
                | (!order.IsOpen && total.Value > 1 ? Flag.ImpossibleValue : Flag.None)
        );

    private Figure Summed(BirthOrder? order, Func<BirthOrder, Figure> ofOrder) =>
        order is { } one ? ofOrder(one) : Figure.Sum(Orders.Select(ofOrder));

    private Figure VarianceAdjusted(BirthOrder order)
    {
        var (adjustment, flags) = (data.Series.VarianceAdjusted(order), data.FlagsOf(order));
        if (adjustment.Tfr(data.Year) is { } total)
        {
            var isAtEnd = data.Year > data.Series.LastYearByOrder - UnbrokenYears.EndOfSeriesYears;
            return Of(total, order, flags | (isAtEnd ? Flag.EndOfSeries : Flag.None));
        }

        // With no births at all, the total is zero whatever the tempo.
        var why = adjustment.Status == ConvergenceStatus.ShortSeries ? Flag.ShortSeries : Flag.NotConverged;
        return data[order].Tfr == 0 ? Figure.Of(0, flags | Flag.SparseData) : Figure.Missing(flags | why);
    }

    private Figure FromAdjacentYears(
        BirthOrder order,
        Func<IncidenceSchedule, IncidenceSchedule, IncidenceSchedule, AdjustedTotal?> adjust
    )
    {
        if (data.Series.Around(data.Year, Needs.RatesByOrder) is not var (before, after))
        {
            return Figure.Missing(data.FlagsOf(order) | Flag.NoAdjacentYear);
        }

        var flags = before.FlagsOf(order) | data.FlagsOf(order) | after.FlagsOf(order);
        return adjust(before[order].Rates!, data[order].Rates!, after[order].Rates!) is { } total
            ? Of(total, order, flags)
            : Figure.Missing(flags | Flag.NoBirths);
    }

    private (IntensitySchedule, Flag) Simplify(BirthOrder order)
    {
        if (data.Series.Around(data.Year, Needs.Intensities) is not var (before, after))
        {
            return (IntensitySchedule.Zero, Flag.NoAdjacentYear);
        }

        var (intensities, flags) = (data[order].Intensities!, before.ParityFlags | after.ParityFlags);
        return
            SobotkaAdjustment.Change(before[order].Intensities!, intensities, after[order].Intensities!, order.AtRisk)
                is { } change
            ? (change.Adjust(intensities), flags | TempoSize.Flags(change.IsCapped, change.IsExtreme))
            : (IntensitySchedule.Zero, flags | (intensities.Total == 0 ? Flag.SparseData : Flag.NoBirths));
    }

    /// <summary>
    /// Parity exposures are often blank at the oldest ages, which then take the nearest younger age's shares. Empty if
    /// no age has any.
    /// </summary>
    private ParityDistribution[] WomenByAge()
    {
        var known = Enumerable.Range(Ages.Youngest, Ages.Count).Select(data.ParityDistributionAt).ToList();
        var nearest = known.Find(women => women is not null);
        return nearest is null ? [] : [.. known.Select(women => nearest = women ?? nearest)];
    }
}
