namespace FertilityPipeline.Engine;

/// <summary>Every indicator. The stages, <c>check</c> and the manual's table all read it.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<PeriodIndicator> Period { get; } =
        [.. ConventionalIndicators.All, .. TempoIndicators.All, .. TableIndicators.All, .. RivalIndicators.All, .. DurationIndicators.All, .. EventIndicators.All];

    public static IReadOnlyList<CohortIndicator> Cohort => CohortIndicators.All;

    public static IReadOnlyList<string> Names { get; } = [.. Period.Concat<Indicator>(Cohort).Select(indicator => indicator.Name).Distinct()];

    /// <summary>The indicators with these names; all of them for null.</summary>
    public static List<T> Named<T>(this IReadOnlyList<T> indicators, IReadOnlyCollection<string>? names)
        where T : Indicator => [.. indicators.Where(indicator => names?.Contains(indicator.Name) ?? true)];
}
