using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>One method's errors at one age, in percent. A null country is all of them pooled.</summary>
internal sealed record Accuracy(
    string Method,
    int Age,
    string? Country,
    string Setting,
    int Cases,
    double Error,
    double Bias
)
{
    /// <summary>The share of the outcomes that its intervals held; null if it has none.</summary>
    public double? Coverage { get; private init; }

    /// <summary>Its error over that of frozen rates, on the same cases.</summary>
    public double? Ratio { get; private init; }

    /// <summary>
    /// The cases that every method covers under every setting. A method that needs a long series would cost the others
    /// many cases, so it alone is scored on those of them that it covers.
    /// </summary>
    public static List<BacktestCase> Comparable(IEnumerable<BacktestCase> cases)
    {
        var mayLack = ProjectionMethods
            .BuiltIn.Where(method => method.NeedsLongSeries)
            .Select(method => method.Name)
            .ToHashSet();
        return
        [
            .. from cohort in cases.GroupBy(each => each.Key)
            where cohort.Any(each => each.Method == BestEstimate.Key)
            where cohort.All(each => each.Projected is not null || mayLack.Contains(each.Method))
            from each in cohort
            where each.Projected is not null
            select each,
        ];
    }

    public static IEnumerable<Accuracy> Of(IReadOnlyList<BacktestCase> comparable)
    {
        var frozen = comparable
            .Where(each => each.Method == FrozenRates.Key)
            .ToDictionary(each => each.Key, each => Math.Abs(each.ErrorPercent));
        foreach (var group in comparable.GroupBy(each => (each.Method, each.Key.Age, each.Setting)))
        {
            var (method, age, setting) = group.Key;
            foreach (var cases in group.ByCountryAndPooled(each => each.Key.Country))
            {
                var error = cases.Average(each => Math.Abs(each.ErrorPercent));
                var errorOfFrozen = cases.Average(each => frozen[each.Key]);
                yield return new(
                    method,
                    age,
                    cases.Key,
                    setting,
                    cases.Count(),
                    error,
                    cases.Average(each => each.ErrorPercent)
                )
                {
                    Coverage = cases.Average(Covers),
                    Ratio = errorOfFrozen > 0 ? error / errorOfFrozen : null,
                };
            }
        }
    }

    private static double? Covers(BacktestCase each) =>
        each.Interval?.Contains(each.Observed) switch
        {
            true => 1,
            false => 0,
            null => null,
        };
}
