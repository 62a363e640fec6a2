namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// A country's years between two declared breaks: all that a measure of one of them may look at. There may be gaps.
/// </summary>
internal sealed class UnbrokenYears(IEnumerable<YearData> years)
{
    private readonly Dictionary<int, YearData> _byYear = years.ToDictionary(year => year.Year);
    private readonly Dictionary<BirthOrder, KohlerPhilipov> _varianceAdjusted = [];
    private int? _lastYearByOrder;

    public static int EndOfSeriesYears { get; } =
        (int)Math.Ceiling(IrwSmoother.HalfGainPeriod(KohlerPhilipov.DefaultNvr) / 3);

    public int LastYearByOrder =>
        _lastYearByOrder ??= _byYear.Values.Where(year => year.Has(Needs.RatesByOrder, null)).Max(year => year.Year);

    /// <summary>The years, each told of its stretch. A break's year is the first of a new one.</summary>
    public static List<YearData> Link(IEnumerable<YearData> years, IReadOnlyList<int> breaks) =>
        [
            .. years
                .GroupBy(year => breaks.Count(first => first <= year.Year))
                .SelectMany(stretch =>
                {
                    var series = new UnbrokenYears(stretch);
                    return stretch.Select(year => year with { Series = series });
                }),
        ];

    /// <summary>Null in a gap, beyond a break, or where the year lacks what is needed.</summary>
    public YearData? Find(int year, Needs needs) =>
        _byYear.TryGetValue(year, out var found) && found.Has(needs, null) ? found : null;

    public (YearData Before, YearData After)? Around(int year, Needs needs) =>
        Find(year - 1, needs) is { } before && Find(year + 1, needs) is { } after ? (before, after) : null;

    public KohlerPhilipov VarianceAdjusted(BirthOrder order) =>
        _varianceAdjusted.TryGetValue(order, out var known)
            ? known
            : _varianceAdjusted[order] = KohlerPhilipov.Estimate(
                _byYear
                    .Values.Where(year => year[order].Rates is not null)
                    .ToDictionary(year => year.Year, year => year[order].Rates!)
            );
}
