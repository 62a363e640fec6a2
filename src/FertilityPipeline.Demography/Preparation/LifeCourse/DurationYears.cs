using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>One year's duration indices. <c>OrderCount</c> orders get rows, the last of them open.</summary>
internal sealed record DurationYear(int Year, DurationIndices Indices, int OrderCount, Flag Flags, bool IsTruncated)
{
    public Figure Of(double? value, Flag more = Flag.None) =>
        IsTruncated ? Figure.Missing(Flags) : Figure.Of(value, Flags | more);
}

internal static class DurationYears
{
    /// <summary>Rallu and Toulemon's ten orders, and one for all higher ones.</summary>
    private const int MostOrders = 11;

    public static List<DurationYear> Prepare(
        IReadOnlyList<ObservedDurations> observed,
        IAnalysisOptions options,
        Flag ofHistories,
        List<QualityNote> notes
    )
    {
        if (observed.Count == 0)
        {
            return [];
        }

        var counts = observed.ToDictionary(year => year.Year, year => year.Counts);
        var windows = new PoolingWindows(counts.Keys, options);
        var orderCount = Math.Min(MostOrders, observed.Min(year => year.Counts.OpenParity?.Children + 1) ?? MostOrders);
        DurationCounts Pooled(List<int> window, int back) =>
            window.Count == 1
                ? counts[window[0] - back]
                : DurationCounts.Pool(window.ConvertAll(year => counts[year - back]));
        return
        [
            .. observed.Select(year =>
            {
                var window = windows.Around(year.Year);
                var earlier = Enumerable
                    .Range(1, year.IsFromHistories ? 0 : Ages.Count)
                    .TakeWhile(back => window.TrueForAll(other => counts.ContainsKey(other - back)));
                var indices = new DurationIndices(Pooled(window, 0), [.. earlier.Select(back => Pooled(window, back))]);
                var doubts = year.IsFromHistories ? ofHistories : DurationChecks.Of(year, notes);
                var seen = new SeenAges(indices.AgesSeen.First, indices.AgesSeen.Last);
                return new DurationYear(
                    year.Year,
                    indices,
                    orderCount,
                    doubts | seen.FlagsFrom(Ages.FirstRequired) | windows.FlagsOf(year.Year),
                    year.IsFromHistories && !seen.AreEnough
                );
            }),
        ];
    }
}
