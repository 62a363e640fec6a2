using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>The <c>accuracy</c> table. <c>ratio</c> is the error over that of <c>freeze</c> on the same cases.</summary>
internal static class Accuracy
{
    public const string AllCountries = "all";

    public static TableSchema Table { get; } = new("accuracy", 4,
        [Text("method"), Integer("age"), Text("country"), Text("setting"), Integer("n"), Number("error_pct"), Number("bias_pct"), Number("coverage"), Number("ratio")]);

    /// <summary>
    /// The cases that every method covers under every setting. <c>recuperation</c> needs 36 years of data, and would cost the
    /// others many cases, so it alone is scored on those of them that it covers.
    /// </summary>
    public static List<BacktestCase> Comparable(IEnumerable<BacktestCase> cases) =>
    [
        .. cases.GroupBy(each => each.Key)
            .Where(methods => methods.Any(each => each.Method == CohortMethods.Best) && methods.All(each => each.Projected is not null || each.Method == CohortMethods.Recuperation))
            .SelectMany(methods => methods.Where(each => each.Projected is not null)),
    ];

    public static Frame Of(IReadOnlyList<BacktestCase> comparable)
    {
        var frozen = comparable.Where(each => each.Method == CohortMethods.Freeze).ToDictionary(each => each.Key, each => Math.Abs(each.ErrorPercent));
        var rows = new Frame(Table);
        foreach (var group in comparable.GroupBy(each => (each.Method, each.Key.Age, each.Setting)))
        {
            foreach (var cases in group.GroupBy(each => each.Key.Country).Concat(group.GroupBy(_ => AllCountries)))
            {
                var (error, ofFreeze) = (cases.Average(each => Math.Abs(each.ErrorPercent)), cases.Average(each => frozen[each.Key]));
                rows.Add(
                    group.Key.Method, group.Key.Age, cases.Key, group.Key.Setting, cases.Count(), error, cases.Average(each => each.ErrorPercent),
                    cases.Average(each => each.Interval is { } interval ? interval.Lower <= each.Observed && each.Observed <= interval.Upper ? 1 : 0 : default(double?)),
                    ofFreeze > 0 ? error / ofFreeze : default(double?));
            }
        }

        return rows.Sorted();
    }
}
