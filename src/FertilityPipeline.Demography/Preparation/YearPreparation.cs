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
    double minExposure,
    List<QualityNote> notes
)
{
    /// <summary>The share of a year's births that may be lost or miscounted before its figures are flagged.</summary>
    private const double Tolerance = 0.005;

    private Flag _allFlags;
    private Flag _parityFlags;

    /// <summary>How many years' mean the counts are. It is their sum that must reach the least exposure.</summary>
    public int YearsPooled { get; init; } = 1;

    /// <summary>Whether its births by order are intensities times exposures.</summary>
    public bool DerivesBirths { get; private set; }

    /// <summary>Null if the year gives no births, rates or intensities.</summary>
    public YearData? Prepare()
    {
        var supplied = ByOrder(Quantity.Intensity);
        var parityExposures = ByOrder(Quantity.Exposure);
        var exposure = Total(Quantity.Exposure) ?? (parityExposures is null ? null : Sum(parityExposures));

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
        CompareOrders(orderRates ?? orderBirths, orderRates is null ? births : totalRates);
        var intensities = Intensities(supplied, orderBirths, knownBirths, parityExposures);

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

    private void CompareOrders(double[][]? byOrder, double[]? all)
    {
        if (
            byOrder is not null
            && all?.Sum() is > 0 and var total
            && (byOrder.Sum(order => order.Sum()) / total) - 1 is var gap
            && Math.Abs(gap) > Tolerance
        )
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
    }

    /// <summary>Supplied intensities win over derived ones. A cell with too few women counts as zero.</summary>
    private double[][]? Intensities(
        double[][]? supplied,
        double[][]? births,
        double[][]? knownBirths,
        double[][]? women
    )
    {
        if (supplied is null && (births is null || women is null))
        {
            return null;
        }

        if (supplied?.Length > orders && (births is null || women is null))
        {
            throw new BadCountryException(
                Invariant(
                    $"The intensities of {year} cannot be pooled from parity {orders - 1} without their "
                        + $"parity exposures. Add those, or keep the input's open parity."
                )
            );
        }

        var cells = new double[orders][];
        double lost = 0,
            largestGap = 0;
        for (var parity = 0; parity < orders; parity++)
        {
            var given = supplied?.Length > orders && parity == orders - 1 ? null : supplied?[parity];
            cells[parity] = new double[Ages.Count];
            for (var age = 0; age < Ages.Count; age++)
            {
                var exposure = women?[parity][age] ?? double.NaN;
                var derived = exposure > 0 && births is not null ? births[parity][age] / exposure : double.NaN;
                var intensity = exposure * YearsPooled < minExposure ? double.NaN : given?[age] ?? derived;
                cells[parity][age] = Known(intensity);
                lost += double.IsNaN(intensity) ? births?[parity][age] ?? 0 : 0;
                if (knownBirths is not null && given is not null && intensity >= 0 && derived >= 0)
                {
                    largestGap = Math.Max(
                        largestGap,
                        Math.Abs(intensity - derived) - (0.001 * derived) - (0.01 / exposure)
                    );
                }
            }

            NoteHoles(parity, given, women?[parity]);
        }

        NoteLostBirths(lost, births?.Sum(order => order.Sum()) ?? 0);
        if (largestGap > 1e-5)
        {
            Note(
                "sources_disagree",
                Severity.Warning,
                Invariant(
                    $"The supplied intensities differ from births over parity exposures, "
                        + $"by up to about {largestGap:0.#####}. The supplied ones are used."
                )
            );
        }

        return cells;
    }

    private void NoteLostBirths(double lost, double all)
    {
        // Splitting age groups leaves a trace of a birth at every age.
        if (lost >= 0.005)
        {
            var matters = lost > Tolerance * all;
            _parityFlags |= matters ? Flag.SparseData : Flag.None;
            Note(
                "small_exposure",
                matters ? Severity.Warning : Severity.Info,
                Invariant(
                    $"{lost:0.##} births are in cells whose parity exposure is missing, "
                        + $"zero or under {minExposure} person-years. Those cells count as intensity 0."
                )
            );
        }
    }

    /// <summary>
    /// A blank between ages with births is a hole in the data, unless the cell is known to have few women.
    /// </summary>
    private void NoteHoles(int parity, double[]? given, double[]? women)
    {
        const double Substantial = 0.01;
        var holes = given is null
            ? []
            : Enumerable
                .Range(0, Ages.Count)
                .Where(age => double.IsNaN(given[age]) && !(women?[age] < Math.Max(minExposure, 5.01)))
                .Where(age =>
                    given[..age].Any(value => value > Substantial) && given[age..].Any(value => value > Substantial)
                )
                .Select(age => age + Ages.Youngest)
                .ToList();
        if (holes.Count > 0)
        {
            _parityFlags |= Flag.MissingData;
            Note(
                "missing_intensity",
                Severity.Warning,
                Invariant(
                    $"Parity {parity} has no intensity at age {YearRanges.Of(holes)}, between ages that have births. "
                        + $"It counts as 0."
                )
            );
        }
    }
}
