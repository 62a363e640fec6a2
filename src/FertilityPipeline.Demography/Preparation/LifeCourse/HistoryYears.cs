using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// Pools the births and exposures that were counted from birth histories, and marks what the histories cannot see.
/// </summary>
internal sealed class HistoryYears(CountryObservations observations, IAnalysisOptions options)
{
    private readonly Dictionary<int, HistoryYear> _years = observations.LifeCourse.HistoryYears.ToDictionary(year =>
        year.Year
    );
    private readonly ILookup<int, ObservedSchedule> _schedules = observations.Schedules.ToLookup(schedule =>
        schedule.Year
    );

    private readonly ILookup<int, ObservedEvents> _samples = observations
        .LifeCourse.Events.Where(events => events.IsSample)
        .ToLookup(events => events.Year);

    private readonly Dictionary<int, SeenAges> _seen = [];

    /// <summary>The flag of all that comes from histories which are not a population's.</summary>
    public Flag Doubts =>
        observations.Has(SourceDoubts.SelectedSample) || observations.Has(SourceDoubts.FutureDates)
            ? Flag.Implausible
            : Flag.None;

    private PoolingWindows Windows => field ??= new(_years.Keys, options);

    /// <summary>With under 500 person-years, chance moves a TFR by a quarter.</summary>
    public static Flag OfSize(ILookup<int, ObservedEvents> samples, IEnumerable<int> years) =>
        years.SelectMany(year => samples[year]).Sum(women => women.Values.Sum()) is > 0 and < 500
            ? Flag.SparseData
            : Flag.None;

    public int YearsPooled(int year) => _years.ContainsKey(year) ? Windows.Around(year).Count : 1;

    /// <summary>
    /// The window's mean counts, so that births stay those of one year. Other years' schedules are left as they are.
    /// </summary>
    public List<ObservedSchedule> Pooled(int year) =>
        YearsPooled(year) == 1
            ? [.. _schedules[year]]
            :
            [
                .. _schedules[year]
                    .Select(schedule =>
                        schedule with
                        {
                            Values = PoolingWindows.Mean([
                                .. Windows
                                    .Around(year)
                                    .SelectMany(other => _schedules[other])
                                    .Where(other =>
                                        (other.Quantity, other.Order) == (schedule.Quantity, schedule.Order)
                                    )
                                    .Select(other => other.Values),
                            ]),
                        }
                    ),
            ];

    /// <summary>
    /// The window's mean person-years by parity, without weights. Null for a year that has other counts.
    /// </summary>
    public double[][]? Sample(int year) =>
        _years.ContainsKey(year) && _samples.Contains(year)
            ? [.. Enumerable.Range(0, _samples[year].Count()).Select(parity => MeanSample(year, parity))]
            : null;

    /// <summary>Whether a year is from histories that see too few ages to give rates.</summary>
    public bool IsTruncated(int year) => _years.ContainsKey(year) && !SeenIn(year).AreEnough;

    public YearData Marked(YearData data)
    {
        if (!_years.ContainsKey(data.Year))
        {
            return data;
        }

        var flags =
            SeenIn(data.Year).FlagsFrom(Ages.FirstRequired)
            | Doubts
            | Windows.FlagsOf(data.Year)
            | (Windows.Around(data.Year).TrueForAll(year => _years[year].IsWhole) ? Flag.None : Flag.PartialYear);
        var isTruncated = IsTruncated(data.Year);
        flags |= isTruncated ? Flag.None : OfSize(_samples, Windows.Around(data.Year));
        OrderData Kept(OrderData order) =>
            isTruncated ? new OrderData(order.Births, order.Exposure, null, null) : order;
        return data with
        {
            All = Kept(data.All),
            ByOrder = [.. data.ByOrder.Select(Kept)],
            AllFlags = data.AllFlags | flags,
            ParityFlags = (isTruncated ? data.AllFlags : data.ParityFlags) | flags,
        };
    }

    public IEnumerable<QualityNote> Notes()
    {
        foreach (
            var year in _years.Keys.Where(year =>
                SeenIn(year).AreEnough && SeenIn(year).FlagsFrom(Ages.FirstRequired) != Flag.None
            )
        )
        {
            yield return new(
                year,
                "unseen_ages",
                Severity.Warning,
                Invariant(
                    $"The histories see only ages {SeenIn(year).First} to {SeenIn(year).Last}. "
                        + $"Other ages count as no births."
                )
            );
        }

        if (_years.Keys.Where(IsTruncated).ToList() is { Count: > 0 } truncated)
        {
            yield return new(
                null,
                "unseen_ages",
                Severity.Warning,
                Invariant(
                    $"In {YearRanges.Of(truncated)} the histories do not see all ages from {SeenAges.FirstNeeded} to "
                        + $"{SeenAges.LastNeeded}, so those years have births and exposures but no period rates."
                )
            );
        }

        foreach (var year in _years.Values.Where(year => !year.IsWhole))
        {
            yield return new(
                year.Year,
                "partial_year",
                Severity.Info,
                "The histories end within the year, so its births and rates are those of its first months."
            );
        }
    }

    private double[] MeanSample(int year, int parity)
    {
        var window = Windows.Around(year).SelectMany(other => _samples[other]);
        return PoolingWindows.Mean([
            .. window.Where(women => women.Event == ObservedEvents.Sample(parity)).Select(women => women.Values),
        ]);
    }

    private SeenAges SeenIn(int year)
    {
        if (!_seen.TryGetValue(year, out var seen))
        {
            var women = Pooled(year).Find(schedule => schedule is { Quantity: Quantity.Exposure, Order: null })!;
            _seen[year] = seen = SeenAges.Of(women.Values);
        }

        return seen;
    }
}
