using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>A country, ready for the methods. All its years have the same orders, the last of them open.</summary>
internal sealed class CountryData
{
    private readonly Dictionary<int, YearData> _byYear;
    private readonly Dictionary<int, IncidenceSchedule>[] _rates;
    private readonly YearData[] _flagged;
    private readonly bool _hasUnseenAges;

    public CountryData(
        string code,
        int orderCount,
        IReadOnlyList<YearData> years,
        IReadOnlyList<LifeCourseFigure>? lifeCourse = null,
        IReadOnlyList<int>? breaks = null
    )
    {
        Code = code;
        LifeCourse = (lifeCourse ?? []).ToLookup(figure => figure.Key.Year);
        var empty = new YearData(
            0,
            OrderData.Empty,
            [.. Enumerable.Repeat(OrderData.Empty, orderCount)],
            Flag.None,
            Flag.None
        );
        var all = years
            .UnionBy(LifeCourse.Select(year => empty with { Year = year.Key }), year => year.Year)
            .OrderBy(year => year.Year);
        Years = years = breaks is null ? [.. all] : UnbrokenYears.Link(all, breaks);
        Orders = [.. Enumerable.Range(0, orderCount).Select(index => BirthOrder.At(index, orderCount))];
        OrdersAndAll = [.. Orders, null];
        ParityYears = [.. years.Where(year => year.Has(Needs.Intensities, null)).Select(year => year.Year)];
        _byYear = years.ToDictionary(year => year.Year);
        _flagged = [.. years.Where(year => (year.AllFlags | year.ParityFlags) != Flag.None)];
        _hasUnseenAges = years.Any(year => year.AllFlags.HasFlag(Flag.UnseenAges));
        _rates =
        [
            .. OrdersAndAll.Select(order =>
                years
                    .Where(year => year[order].Rates is not null)
                    .ToDictionary(year => year.Year, year => year[order].Rates!)
            ),
        ];
    }

    public string Code { get; }

    /// <summary>Also those that have only figures of <see cref="LifeCourse"/>.</summary>
    public IReadOnlyList<YearData> Years { get; }

    /// <summary>The figures of durations and events, by year.</summary>
    public ILookup<int, LifeCourseFigure> LifeCourse { get; }

    /// <summary>The years after the last, from monthly counts: each year's births, and then its TFR.</summary>
    public IReadOnlyList<NowcastFigure> Nowcast { get; private set; } = [];

    /// <summary>The years with intensities.</summary>
    public IReadOnlyList<int> ParityYears { get; }

    public IReadOnlyList<BirthOrder> Orders { get; }

    public int OrderCount => Orders.Count;

    /// <summary>Each order, then null for all together.</summary>
    public IReadOnlyList<BirthOrder?> OrdersAndAll { get; }

    /// <summary>One for each parity; none without intensities.</summary>
    public IReadOnlyList<IntensitySurface> Surfaces =>
        field ??=
            ParityYears.Count == 0
                ? []
                :
                [
                    .. Orders.Select(order => new IntensitySurface(
                        order.AtRisk,
                        ParityYears.ToDictionary(year => year, year => _byYear[year][order].Intensities!)
                    )),
                ];

    /// <summary>
    /// The same country with other data for some of its years, and without the rest: a draw, or the series as it once
    /// stood.
    /// </summary>
    public CountryData WithYears(IEnumerable<YearData> years, IReadOnlyList<int> breaks)
    {
        List<YearData> kept = [.. years];
        return new CountryData(Code, OrderCount, kept, [.. kept.SelectMany(year => LifeCourse[year.Year])], breaks);
    }

    public CountryData With(IReadOnlyList<NowcastFigure> nowcast)
    {
        var copy = (CountryData)MemberwiseClone();
        copy.Nowcast = nowcast;
        return copy;
    }

    /// <summary>Null if the country has nothing for that year.</summary>
    public YearData? Find(int year) => _byYear.GetValueOrDefault(year);

    public IEnumerable<YearData> Among(IEnumerable<int> years) =>
        years.Select(_byYear.GetValueOrDefault).OfType<YearData>();

    public IReadOnlyDictionary<int, IncidenceSchedule> RatesByYear(BirthOrder? order) =>
        _rates[order?.Number - 1 ?? OrderCount];

    /// <summary>
    /// The rates of the years that see a cohort's ages. Histories follow a cohort through years that have no period
    /// rates.
    /// </summary>
    public IReadOnlyDictionary<int, IncidenceSchedule> RatesSeeing(int cohort, BirthOrder? order) =>
        _hasUnseenAges ? SeenRates(cohort, order) : RatesByYear(order);

    public Flag FlagsOf(BirthOrder? order, int fromYear, int toYear)
    {
        var flags = Flag.None;
        foreach (var year in _flagged)
        {
            flags |= year.Year >= fromYear && year.Year <= toYear ? year.FlagsOf(order) : Flag.None;
        }

        return flags;
    }

    private Dictionary<int, IncidenceSchedule> SeenRates(int cohort, BirthOrder? order)
    {
        static bool Hides(YearData year, int age) =>
            age is >= Ages.FirstRequired and <= Ages.LastRequired && !year.Sees(age);
        return Years
            .Where(year =>
                (year.IsTruncated || year[order].Rates is not null)
                && !Hides(year, year.Year - cohort)
                && !Hides(year, year.Year - cohort - 1)
            )
            .ToDictionary(
                year => year.Year,
                year =>
                    year[order].Rates
                    ?? new IncidenceSchedule([
                        .. year[order]
                            .Births!.Zip(year.All.Exposure!, (births, women) => women > 0 ? births / women : 0),
                    ])
            );
    }
}
