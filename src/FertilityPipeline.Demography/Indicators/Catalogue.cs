using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>Every indicator. One that is not listed here does not exist.</summary>
internal static class Catalogue
{
    private const int InFirstRelease = 85;

    public static IReadOnlyList<PeriodIndicator> Period { get; } =
    [
        .. ConventionalIndicators.All,
        .. TempoIndicators.All,
        .. TableIndicators.All,
        .. RivalIndicators.All,
        .. DurationIndicators.All,
        .. EventIndicators.All,
    ];

    public static IReadOnlyList<CohortIndicator> Cohort => CohortIndicators.All;

    public static IReadOnlyList<string> Names { get; } =
    [.. Period.Concat<Indicator>(Cohort).Select(indicator => indicator.Name).Distinct()];

    /// <summary>Indicators are never removed, so this tells the results of an earlier catalogue from today's.</summary>
    public static int Additions => Period.Count + Cohort.Count - InFirstRelease;

    /// <summary>The indicators with these names; all of them for null.</summary>
    public static List<T> Named<T>(this IReadOnlyList<T> indicators, IReadOnlyCollection<string>? names)
        where T : Indicator => [.. indicators.Where(indicator => names?.Contains(indicator.Name) ?? true)];

    /// <summary>Each indicator with each of its orders, and that order's label.</summary>
    public static (T Indicator, BirthOrder? Order, string Label)[] ByOrder<T>(
        this IEnumerable<T> indicators,
        int orderCount
    )
        where T : Indicator =>
        [
            .. indicators.SelectMany(indicator =>
                indicator.OrdersAmong(orderCount).Select(order => (indicator, order, OrderLabel.Of(order)))
            ),
        ];
}
