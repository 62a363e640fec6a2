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

    public bool HasParityExposures => ByOrder is [{ Exposure: not null }, ..];

    public OrderData this[BirthOrder? order] => order is { } one ? ByOrder[one.Number - 1] : All;

    public Flag FlagsOf(BirthOrder? order) => order is null ? AllFlags : ParityFlags;

    public bool Has(Needs needs, BirthOrder? order) =>
        ((needs & Needs.Births) == 0 || this[order].Births is not null)
        && ((needs & Needs.Rates) == 0 || this[order].Rates is not null)
        && ((needs & Needs.RatesByOrder) == 0 || ByOrder is [{ Rates: not null }, ..])
        && ((needs & Needs.ParityExposures) == 0 || HasParityExposures)
        && ((needs & Needs.Intensities) == 0 || ByOrder is [{ Intensities: not null }, ..]);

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

    public CountryData(string code, int orderCount, IReadOnlyList<YearData> years)
    {
        Code = code;
        Years = years;
        Orders = [.. Enumerable.Range(0, orderCount).Select(index => BirthOrder.At(index, orderCount))];
        ParityYears = [.. years.Where(year => year.Has(Needs.Intensities, null)).Select(year => year.Year)];
        _byYear = years.ToDictionary(year => year.Year);
        _flagged = [.. years.Where(year => (year.AllFlags | year.ParityFlags) != Flag.None)];
        _rates = [.. OrdersAndAll.Select(order => years.Where(year => year[order].Rates is not null).ToDictionary(year => year.Year, year => year[order].Rates!))];
    }

    public string Code { get; }

    public IReadOnlyList<YearData> Years { get; }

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

    public Flag FlagsOf(BirthOrder? order, int fromYear, int toYear) => _flagged
        .Where(year => year.Year >= fromYear && year.Year <= toYear)
        .Aggregate(Flag.None, (flags, year) => flags | year.FlagsOf(order));
}
