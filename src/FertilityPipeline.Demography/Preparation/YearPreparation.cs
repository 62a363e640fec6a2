using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Derives what one year's observations leave out. Sets by order hold an array of ages for each order.
/// </summary>
internal sealed class YearPreparation(
    int year,
    List<ObservedSchedule> observed,
    int orders,
    ThinCells thin,
    List<QualityNote> notes
)
{
    /// <summary>The share of a year's births that may be lost or miscounted before its figures are flagged.</summary>
    public const double Tolerance = 0.005;

    private Flag _allFlags;
    private Flag _parityFlags;

    /// <summary>Whether its births by order are intensities times exposures.</summary>
    public bool DerivesBirths { get; private set; }

    /// <summary>Null if the year gives no births, rates or intensities.</summary>
    public YearData? Prepare()
    {
        var supplied = ByOrder(Quantity.Intensity);
        var parityExposures = ByOrder(Quantity.Exposure);
        var exposure = Total(Quantity.Exposure) ?? AllWomen(parityExposures);

        var orderRates = ByOrder(Quantity.Rate);
        var orderBirths = ByOrder(Quantity.Births)
            ?? AllOrNone(orderRates?.Select(rates => BirthsFrom(rates, exposure)));
        var knownBirths = Pooled(orderBirths);
        if (
            orderBirths is null
            && orderRates is null
            && supplied is not null
            && parityExposures?.Length == supplied.Length
        )
        {
            orderBirths =
            [
                .. supplied.Zip(parityExposures, (intensities, women) =>
                    Each(age => Known(intensities[age] * women[age]))
                ),
            ];
            DerivesBirths = true;
        }

        (orderBirths, orderRates, parityExposures) = (Pooled(orderBirths), Pooled(orderRates), Pooled(parityExposures));
        var totalRates = Total(Quantity.Rate);
        var births = Total(Quantity.Births)
            ?? (
                totalRates is not null ? BirthsFrom(totalRates, exposure)
                : orderBirths is null ? null
                : Sum(orderBirths)
            );
        if (totalRates is null && births is not null && exposure is not null && !Covers(births, exposure))
        {
            exposure = null;
        }

        totalRates ??= RatesFrom(births, exposure) ?? (orderRates is null ? null : Sum(orderRates));
        orderRates ??= AllOrNone(orderBirths?.Select(counts => RatesFrom(counts, exposure)));
        if (!CompareOrders(orderRates ?? orderBirths, orderRates is null ? births : totalRates))
        {
            (orderBirths, orderRates, knownBirths) = (null, null, null);
        }

        var ofParities = new YearIntensities(year, orders, thin with { Sample = Pooled(thin.Sample) }, notes);
        var intensities = ofParities.Of(supplied, orderBirths, knownBirths, parityExposures);
        _parityFlags |= ofParities.Flags;

        if (births is null && totalRates is null && intensities is null)
        {
            return null;
        }

        OrderData OfOrder(int index) =>
            new(
                orderBirths?[index],
                parityExposures?[index],
                Incidence(orderRates?[index]),
                intensities is null ? null : new IntensitySchedule(Ages.Youngest, intensities[index])
            );
        var all = new OrderData(births, exposure, Incidence(totalRates), null);
        return new YearData(
            year,
            all,
            [.. Enumerable.Range(0, orders).Select(OfOrder)],
            _allFlags,
            _parityFlags | _allFlags
        );
    }

    private static double Known(double value) => double.IsNaN(value) ? 0 : value;

    private static double[] Each(Func<int, double> atAge)
    {
        var values = new double[Ages.Count];
        for (var age = 0; age < values.Length; age++)
        {
            values[age] = atAge(age);
        }

        return values;
    }

    /// <summary>Unknown only where every part is.</summary>
    private static double[] Sum(double[][] parts) =>
        Each(age => parts.All(part => double.IsNaN(part[age])) ? double.NaN : parts.Sum(part => Known(part[age])));

    private static double[][]? AllOrNone(IEnumerable<double[]?>? parts) =>
        parts?.ToList() is { } list && !list.Contains(null) ? [.. list.OfType<double[]>()] : null;

    private static IncidenceSchedule? Incidence(double[]? rates) =>
        rates is null ? null : new IncidenceSchedule(Ages.Youngest, rates);

    private static double[]? BirthsFrom(double[] rates, double[]? exposure) =>
        exposure is not null
        && Each(age => rates[age] == 0 ? 0 : rates[age] * exposure[age]) is var births
        && !births.Any(double.IsNaN)
            ? births
            : null;

    private static double[]? RatesFrom(double[]? births, double[]? exposure) =>
        births is null || exposure is null ? null : Each(age => exposure[age] > 0 ? births[age] / exposure[age] : 0);

    private double[]? Total(Quantity quantity) =>
        observed.Find(schedule => schedule.Quantity == quantity && schedule.Order is null)?.Values;

    private double[][]? ByOrder(Quantity quantity) =>
        observed
            .Where(schedule => schedule.Quantity == quantity && schedule.Order is not null)
            .Select(schedule => schedule.Values)
            .ToArray()
            is { Length: > 0 } set
            ? set
            : null;

    private double[][]? Pooled(double[][]? set) =>
        set is null || set.Length == orders ? set : [.. set[..(orders - 1)], Sum(set[(orders - 1)..])];

    private void Note(string check, Severity severity, string message) =>
        notes.Add(new QualityNote(year, check, severity, message));

    /// <summary>
    /// Where the sum of the parity exposures stands in for all women, it often stops at 44 while births go on.
    /// </summary>
    private bool Covers(double[] births, double[] exposure)
    {
        var lost = Each(age => exposure[age] > 0 ? 0 : births[age]).Sum();
        var covers = lost <= Tolerance * births.Sum();
        if (lost > 0)
        {
            _allFlags |= covers ? Flag.MissingData : Flag.None;
            Note(
                "missing_exposure",
                Severity.Warning,
                Invariant(
                    $"{lost:0.##} births are at ages with no exposure, "
                        + $"so {(covers ? "the rates leave them out" : "the year has no rates")}. "
                        + $"Add the exposures of all women."
                )
            );
        }

        return covers;
    }

    private double[]? AllWomen(double[][]? parities)
    {
        if (parities is null)
        {
            return null;
        }

        if (HiddenWomen.In(parities, Total(Quantity.Births)) is { AreMany: true } hidden)
        {
            _parityFlags |= Flag.MissingData;
            Note(
                "missing_exposure",
                Severity.Warning,
                $"The women of {hidden.Cell} are missing, so the parities do not give all women. "
                    + $"Add them, or the exposures of all women."
            );
            return null;
        }

        return Sum(parities);
    }

    /// <returns>False if the zeros of the later orders stand for "unknown".</returns>
    private bool CompareOrders(double[][]? byOrder, double[]? all)
    {
        if (byOrder is null || all?.Sum() is not (> 0 and var total))
        {
            return true;
        }

        var gap = (byOrder.Sum(order => order.Sum()) / total) - 1;
        if (gap < -Tolerance && byOrder.Skip(1).All(order => order.Sum() == 0))
        {
            Note(
                "order_mismatch",
                Severity.Warning,
                "No birth has an order above 1, and the total has more. So the orders are left out."
            );
            return false;
        }

        if (Math.Abs(gap) > Tolerance)
        {
            _parityFlags |= Flag.OrderMismatch;
            Note(
                "order_mismatch",
                Severity.Warning,
                Invariant(
                    $"The birth orders sum to {100 * Math.Abs(gap):0.0}% {(gap > 0 ? "more" : "less")} than the total."
                )
            );
        }

        return true;
    }
}
