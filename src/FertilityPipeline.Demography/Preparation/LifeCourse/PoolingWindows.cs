using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// The moving windows of <c>histories.pool_years</c>. They stop at the ends of the series and at declared breaks.
/// </summary>
internal sealed class PoolingWindows(IEnumerable<int> years, IAnalysisOptions options)
{
    private readonly HashSet<int> _years = [.. years];
    private readonly int _width = options.PoolYears;
    private readonly IReadOnlyList<int> _breaks = options.Breaks;

    public List<int> Around(int year) =>
        [
            .. Enumerable
                .Range(year - (_width / 2), _width)
                .Where(other => _years.Contains(other) && AreUnbroken(year, other)),
        ];

    /// <summary>A window that is cut short is no longer centred on its year.</summary>
    public Flag FlagsOf(int year) => Around(year).Count < _width ? Flag.EndOfSeries : Flag.None;

    public bool AreUnbroken(int year, int other) =>
        _breaks.Count(first => first <= year) == _breaks.Count(first => first <= other);

    public static double[] Mean(IReadOnlyList<double[]> schedules) =>
        [.. schedules[0].Select((_, age) => schedules.Average(values => values[age]))];
}
