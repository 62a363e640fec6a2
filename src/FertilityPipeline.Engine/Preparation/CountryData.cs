namespace FertilityPipeline.Engine;

/// <summary>One year's schedules of one order, or of all. Null is what the input cannot give; an exposure may hold NaN.</summary>
internal sealed record OrderData(double[]? Births, double[]? Exposure, IncidenceSchedule? Rates, IntensitySchedule? Intensities)
{
    public static OrderData Empty { get; } = new(null, null, null, null);

    public double? TotalBirths { get; } = Births?.Sum();

    public double? Tfr { get; } = Rates?.Total;
}

/// <summary>One prepared year. <c>ParityFlags</c> go on every figure that rests on its orders or parities.</summary>
internal sealed record YearData(int Year, OrderData All, OrderData[] ByOrder, Flag AllFlags, Flag ParityFlags)
{
    /// <summary>The years that a measure of this one may look at.</summary>
    internal UnbrokenYears Series { get => field ?? throw new InvalidOperationException("This job was planned without the breaks."); init; }

    /// <summary>A year that has only deaths, other events or counts by duration.</summary>
    public bool IsEmpty => All == OrderData.Empty && Array.TrueForAll(ByOrder, order => order == OrderData.Empty);

    /// <summary>A year of birth histories that see too few ages to give period rates.</summary>
    public bool IsTruncated => AllFlags.HasFlag(Flag.UnseenAges) && All.Rates is null;

    /// <summary>Those of the <c>ParityFlags</c> that came with rebuilt parity exposures, and so spare the births and rates by order.</summary>
    public Flag IntensityOnlyFlags { get; init; }

    public bool HasParityExposures => ByOrder is [{ Exposure: not null }, ..];

    public OrderData this[BirthOrder? order] => order is { } one ? ByOrder[one.Number - 1] : All;

    public Flag FlagsOf(BirthOrder? order) => order is null ? AllFlags : ParityFlags & ~IntensityOnlyFlags;

    public bool Has(Needs needs, BirthOrder? order) =>
        (needs & Needs.LifeCourse) == 0
        && ((needs & Needs.Births) == 0 || this[order].Births is not null)
        && ((needs & Needs.Rates) == 0 || this[order].Rates is not null)
        && ((needs & Needs.RatesByOrder) == 0 || ByOrder is [{ Rates: not null }, ..])
        && ((needs & Needs.ParityExposures) == 0 || HasParityExposures)
        && ((needs & Needs.Intensities) == 0 || ByOrder is [{ Intensities: not null }, ..]);

    /// <summary>False at an age that birth histories cannot see.</summary>
    public bool Sees(int age) => !AllFlags.HasFlag(Flag.UnseenAges) || SeenAges.Of(All.Exposure!).Contains(age);

    /// <summary>Null unless the parities that are known hold all the women of that age, to within 1%.</summary>
    public ParityDistribution? ParityDistributionAt(int age)
    {
        var index = Ages.IndexOf(age);
        double[] women = HasParityExposures ? [.. ByOrder.Select(order => order.Exposure![index] is > 0 and var count ? count : 0)] : [];
        var hasBlank = HasParityExposures && ByOrder.Any(order => double.IsNaN(order.Exposure![index]));
        return women.Sum() > (hasBlank && All.Exposure?[index] is > 0 and var all ? 0.99 * all : 0) ? new ParityDistribution(women) : null;
    }
}

/// <summary>A country, ready for the methods. All its years have the same orders, the last of them open.</summary>
internal sealed class CountryData
{
    private readonly Dictionary<int, YearData> _byYear;
    private readonly Dictionary<int, IncidenceSchedule>[] _rates;
    private readonly YearData[] _flagged;

    public CountryData(string code, int orderCount, IReadOnlyList<YearData> years, IReadOnlyList<LifeCourseFigure>? lifeCourse = null, IReadOnlyList<int>? breaks = null)
    {
        Code = code;
        LifeCourse = (lifeCourse ?? []).ToLookup(figure => figure.Key.Year);
        var empty = new YearData(0, OrderData.Empty, [.. Enumerable.Repeat(OrderData.Empty, orderCount)], Flag.None, Flag.None);
        var all = years.UnionBy(LifeCourse.Select(year => empty with { Year = year.Key }), year => year.Year).OrderBy(year => year.Year);
        Years = years = breaks is null ? [.. all] : UnbrokenYears.Link(all, breaks);
        Orders = [.. Enumerable.Range(0, orderCount).Select(index => BirthOrder.At(index, orderCount))];
        ParityYears = [.. years.Where(year => year.Has(Needs.Intensities, null)).Select(year => year.Year)];
        _byYear = years.ToDictionary(year => year.Year);
        _flagged = [.. years.Where(year => (year.AllFlags | year.ParityFlags) != Flag.None)];
        _rates = [.. OrdersAndAll.Select(order => years.Where(year => year[order].Rates is not null).ToDictionary(year => year.Year, year => year[order].Rates!))];
    }

    public string Code { get; }

    /// <summary>Also those that have only figures of <see cref="LifeCourse"/>.</summary>
    public IReadOnlyList<YearData> Years { get; }

    /// <summary>The figures of durations and events, by year.</summary>
    public ILookup<int, LifeCourseFigure> LifeCourse { get; }

    /// <summary>The years with intensities.</summary>
    public IReadOnlyList<int> ParityYears { get; }

    public IReadOnlyList<BirthOrder> Orders { get; }

    public int OrderCount => Orders.Count;

    /// <summary>Each order, then null for all together.</summary>
    public IEnumerable<BirthOrder?> OrdersAndAll => Orders.Select(order => (BirthOrder?)order).Append(null);

    /// <summary>One for each parity; none without intensities.</summary>
    public IReadOnlyList<IntensitySurface> Surfaces => field ??= ParityYears.Count == 0
        ? []
        : [.. Orders.Select(order => new IntensitySurface(order.AtRisk, ParityYears.ToDictionary(year => year, year => _byYear[year][order].Intensities!)))];

    public IEnumerable<YearData> Among(IEnumerable<int> years) => years.Select(_byYear.GetValueOrDefault).OfType<YearData>();

    public IReadOnlyDictionary<int, IncidenceSchedule> RatesByYear(BirthOrder? order) => _rates[order?.Number - 1 ?? OrderCount];

    /// <summary>The rates of the years that see a cohort's ages. Histories follow a cohort through years that have no period rates.</summary>
    public IReadOnlyDictionary<int, IncidenceSchedule> RatesSeeing(int cohort, BirthOrder? order)
    {
        if (!Array.Exists(_flagged, year => year.AllFlags.HasFlag(Flag.UnseenAges)))
        {
            return RatesByYear(order);
        }

        static bool Hides(YearData year, int age) => age is >= Ages.FirstRequired and <= Ages.LastRequired && !year.Sees(age);
        return Years
            .Where(year => (year.IsTruncated || year[order].Rates is not null) && !Hides(year, year.Year - cohort) && !Hides(year, year.Year - cohort - 1))
            .ToDictionary(year => year.Year, year => year[order].Rates
                ?? new IncidenceSchedule([.. year[order].Births!.Zip(year.All.Exposure!, (births, women) => women > 0 ? births / women : 0)]));
    }

    public Flag FlagsOf(BirthOrder? order, int fromYear, int toYear) => _flagged
        .Where(year => year.Year >= fromYear && year.Year <= toYear)
        .Aggregate(Flag.None, (flags, year) => flags | year.FlagsOf(order));
}
