namespace FertilityPipeline.Demography;

/// <summary>The constants of <c>best</c>, beside those of the damped trend that is part of it.</summary>
/// <param name="Usual">The median of many populations' own coefficients; null if there are none to take it of.</param>
/// <param name="Regression">It is left out if it is not fitted.</param>
/// <param name="Errors">
/// The built-in ones are measured without parities, which few countries have for recent years.
/// </param>
internal sealed record BlendModel(DeBeerModel? Usual, RateRegression Regression, ErrorSizes Errors)
{
    /// <summary>Fitted by <c>fertility backtest</c> on the rates of the Human Fertility Database of 2025.</summary>
    public static BlendModel BuiltIn => field ??= Of(BuiltInNumbers.Read("best.csv"));

    public IEnumerable<(string Part, IReadOnlyList<double> Values)> Parts =>
        [
            ("arima", Usual is var (first, second, theta) ? [first, second, theta] : []),
            ("regression", Regression.Weights),
            ("cohort_errors", Errors.Cohorts),
            ("period_errors", Errors.Periods),
        ];

    /// <summary>The inverse of <see cref="Parts"/>.</summary>
    public static BlendModel Of(ILookup<string, double> parts) =>
        new(
            parts["arima"].ToList() is [var first, var second, var theta] ? new(first, second, theta) : null,
            new([.. parts["regression"]]),
            new([.. parts["cohort_errors"]], [.. parts["period_errors"]])
        );
}
