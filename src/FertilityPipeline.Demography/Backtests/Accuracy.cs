using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>
/// One method's errors for the cohorts of one age, against frozen rates. A null country is all of them pooled.
/// </summary>
internal sealed record Accuracy(string Method, int Age, string? Country, string Setting, string Era, Errors Errors)
{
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
            where cohort.All(each => each.Projected is not null || mayLack.Contains(each.Method))
            from each in cohort
            where each.Projected is not null
            select each,
        ];
    }

    /// <param name="comparable">As <see cref="Comparable"/> gives them.</param>
    /// <param name="eraOf">Groups the base years.</param>
    public static IEnumerable<Accuracy> Of(IReadOnlyList<BacktestCase> comparable, Func<int, string> eraOf)
    {
        var frozen = comparable
            .Where(each => each.Method == FrozenRates.Key)
            .ToDictionary(each => each.Key, each => each.Projected!.Value);
        Outcome OutcomeOf(BacktestCase each) =>
            new(each.Observed, each.Projected!.Value, frozen[each.Key], each.Interval);
        return from each in comparable
            group each by (each.Method, each.Key.Age, each.Setting, Era: eraOf(each.Key.BaseYear)) into alike
            let key = alike.Key
            from cases in alike.ByCountryAndPooled(each => each.Key.Country)
            select new Accuracy(
                key.Method,
                key.Age,
                cases.Key,
                key.Setting,
                key.Era,
                Errors.Of(cases.Select(OutcomeOf))
            );
    }
}
