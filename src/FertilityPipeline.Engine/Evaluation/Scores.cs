using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Sobotka's criteria (2004, §4.6 and §4.7) for each country, and for all of a release's countries pooled.</summary>
internal static class Scores
{
    private const string Pooled = "all";

    public static TableSchema Table { get; } = new("evaluation", 5,
    [
        Text("country"), Text("indicator"), Text("order"), Text("sample"), Text("setting"), Integer("years"), Integer("impossible"), Number("volatility_pct"),
        Integer("n"), Integer("closer"), Number("gap_pct"), Number("tfr_gap_pct"), Number("bias_pct"), Number("improvement"), Text("flags"),
    ]);

    /// <summary>Sums up rows of <see cref="CohortGaps"/>.</summary>
    public static Frame Of(Frame gaps)
    {
        var (countries, indicators, orders, flags) = (gaps.Text("country"), gaps.Text("indicator"), gaps.Text("order"), gaps.Text("flags"));
        var (values, tfrs, cohorts, changes) = (gaps.Numbers("value"), gaps.Numbers("tfr"), gaps.Numbers("ccf"), gaps.Numbers("change_pct"));
        var (meanAges, ranges) = (gaps.Numbers("mab1_change"), gaps.Numbers("iqr1_change"));
        (string Name, Func<int, bool> Holds)[] samples =
        [
            ("all", _ => true),
            ("postponement", row => meanAges[row] is { } change && PeriodCohortLink.IsPostponing(change)),
            ("extreme", row => meanAges[row] is { } change && ranges[row] is { } range && PeriodCohortLink.IsExtreme(change, range)),
        ];

        var scores = new Frame(Table);
        foreach (var series in Enumerable.Range(0, gaps.RowCount).Where(row => values[row].HasValue).GroupBy(row => (Indicator: indicators[row], Order: orders[row])))
        {
            var isClosed = AgeRows.Order(series.Key.Order) is { IsOpen: false };
            foreach (var (country, rows) in series.GroupBy(row => countries[row]).Select(own => (own.Key, own.ToList())).Append((Pooled, [.. series])))
            {
                foreach (var (sample, holds) in samples)
                {
                    if (rows.Where(holds).ToList() is { Count: > 0 } years)
                    {
                        var score = IndicatorScore.Of(years.Select(row => new ComparedYear(values[row]!.Value, tfrs[row]!.Value, cohorts[row])));
                        var isStale = years.Select(row => flags[row]).Distinct().Any(text => FlagText.Parse(text).HasFlag(Flag.Stale));
                        scores.Add(
                            country, series.Key.Indicator, series.Key.Order, sample, Tables.DefaultSetting, years.Count,
                            years.Count(row => isClosed && values[row] > 1 + CohortOutcome.Rounding),
                            years.Average(row => changes[row] is { } change ? Math.Abs(change) : default(double?)),
                            score.Years, score.YearsCloser, score.GapPercent, score.TfrGapPercent, score.BiasPercent, score.Improvement,
                            ((score.Years == 0 ? Flag.PartialHistory : Flag.None) | (isStale ? Flag.Stale : Flag.None)).ToText());
                    }
                }
            }
        }

        return scores.Sorted();
    }
}
