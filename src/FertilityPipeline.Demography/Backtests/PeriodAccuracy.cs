using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>The TFR or the births of a year, as projected some years before. The benchmark is the last value.</summary>
internal sealed record PeriodCase(
    string Country,
    int BaseYear,
    int Horizon,
    string Indicator,
    string Method,
    string Setting,
    Outcome Outcome
)
{
    /// <summary>The years ahead that are scored.</summary>
    public static IReadOnlyList<int> Horizons { get; } = [1, 3, 5, 10];
}

/// <summary>One method's errors at one horizon, on the cases that it covers. A null country is all pooled.</summary>
internal sealed record PeriodAccuracy(
    string Method,
    string Indicator,
    int Horizon,
    string Era,
    string? Country,
    string Setting,
    Errors Errors
)
{
    /// <summary>For each era, and for all together.</summary>
    public static IEnumerable<PeriodAccuracy> Of(IEnumerable<PeriodCase> all) =>
        from each in all
        from era in new[] { Backtests.Era.Of(each.BaseYear), Backtests.Era.All }
        group each by (each.Method, each.Indicator, each.Horizon, Era: era, each.Setting) into alike
        let key = alike.Key
        from cases in alike.ByCountryAndPooled(each => each.Country)
        let errors = Errors.Of(cases.Select(each => each.Outcome))
        select new PeriodAccuracy(key.Method, key.Indicator, key.Horizon, key.Era, cases.Key, key.Setting, errors);
}
