using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>How one indicator did in some years. A null country is all of them pooled.</summary>
internal sealed record SampleScore(
    string? Country,
    string Indicator,
    string Order,
    string Sample,
    IReadOnlyList<CohortGap> Years
)
{
    public IndicatorScore Score { get; } =
        IndicatorScore.Of(Years.Select(year => new ComparedYear(year.Value!.Value, year.Tfr!.Value, year.Completed)));

    /// <summary>The years in which a closed order passes one birth per woman.</summary>
    public int Impossible =>
        OrderLabel.Parse(Order) is { IsOpen: false } ? Years.Count(year => year.Value > 1 + Figure.Rounding) : 0;

    public double? VolatilityPercent =>
        Years.Average(year => year.ChangePercent is { } change ? Math.Abs(change) : default(double?));

    public Flag Flags =>
        (Score.Years == 0 ? Flag.PartialHistory : Flag.None)
        | Years.Aggregate(Flag.None, (flags, year) => flags | (year.Flags & Flag.Stale));
}

/// <summary>Sobotka's criteria (2004, §4.6 and §4.7) for each country, and for all countries pooled.</summary>
internal static class Scores
{
    private static readonly (string Name, Func<CohortGap, bool> Holds)[] Samples =
    [
        ("all", _ => true),
        ("postponement", year => year.MeanAgeChange is { } change && PeriodCohortLink.IsPostponing(change)),
        ("extreme", year =>
            year is { MeanAgeChange: { } change, RangeChange: { } range } && PeriodCohortLink.IsExtreme(change, range)
        ),
    ];

    public static IEnumerable<SampleScore> Of(IEnumerable<CohortGap> gaps) =>
        from series in gaps.Where(gap => gap.Value is not null).GroupBy(gap => (gap.Indicator, gap.Order))
        from country in series.ByCountryAndPooled(gap => gap.Country)
        from sample in Samples
        let years = country.Where(sample.Holds).ToList()
        where years.Count > 0
        select new SampleScore(country.Key, series.Key.Indicator, series.Key.Order, sample.Name, years);
}
