using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>How one indicator did in some years. A null country is all of them pooled.</summary>
internal sealed record SampleScore(string? Country, string Indicator, string Order, string Sample, IndicatorScore Score)
{
    public required int Years { get; init; }

    /// <summary>The years in which a closed order passes one birth per woman.</summary>
    public required int Impossible { get; init; }

    /// <summary>The years that have a change from the year before.</summary>
    public required int Changes { get; init; }

    public required double? VolatilityPercent { get; init; }

    public bool IsStale { get; init; }

    public Flag Flags => (Score.Years == 0 ? Flag.PartialHistory : Flag.None) | (IsStale ? Flag.Stale : Flag.None);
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

    /// <param name="gaps">Of one country.</param>
    public static IEnumerable<SampleScore> Of(IEnumerable<CohortGap> gaps) =>
        from series in gaps.Where(gap => gap.Value is not null).GroupBy(gap => (gap.Indicator, gap.Order))
        from sample in Samples
        let years = series.Where(sample.Holds).ToList()
        where years.Count > 0
        select Of(sample.Name, years);

    /// <summary>What all the countries' years would score together: each mean counts by its number of years.</summary>
    public static IEnumerable<SampleScore> Pooled(IEnumerable<SampleScore> countries) =>
        from alike in countries.GroupBy(each => new
        {
            each.Indicator,
            each.Order,
            each.Sample,
        })
        let scores = alike.Select(each => each.Score).ToList()
        select new SampleScore(
            null,
            alike.Key.Indicator,
            alike.Key.Order,
            alike.Key.Sample,
            new IndicatorScore(
                scores.Sum(score => score.Years),
                scores.Sum(score => score.YearsCloser),
                Mean(scores, score => score.Years, score => score.GapPercent),
                Mean(scores, score => score.Years, score => score.TfrGapPercent),
                Mean(scores, score => score.Years, score => score.BiasPercent)
            )
        )
        {
            Years = alike.Sum(each => each.Years),
            Impossible = alike.Sum(each => each.Impossible),
            Changes = alike.Sum(each => each.Changes),
            VolatilityPercent = Mean(alike, each => each.Changes, each => each.VolatilityPercent),
            IsStale = alike.Any(each => each.IsStale),
        };

    private static SampleScore Of(string sample, List<CohortGap> years)
    {
        var first = years[0];
        var compared = years.Select(year => new ComparedYear(year.Value!.Value, year.Tfr!.Value, year.Completed));
        return new(first.Country, first.Indicator, first.Order, sample, IndicatorScore.Of(compared))
        {
            Years = years.Count,
            Impossible = OrderLabel.Parse(first.Order) is { IsOpen: false }
                ? years.Count(year => year.Value > 1 + Figure.Rounding)
                : 0,
            Changes = years.Count(year => year.ChangePercent is not null),
            VolatilityPercent = years.Average(year =>
                year.ChangePercent is { } change ? Math.Abs(change) : default(double?)
            ),
        };
    }

    private static double? Mean<T>(IEnumerable<T> parts, Func<T, int> count, Func<T, double?> mean) =>
        parts.Sum(count) is > 0 and var total ? parts.Sum(part => count(part) * mean(part)) / total : null;
}
