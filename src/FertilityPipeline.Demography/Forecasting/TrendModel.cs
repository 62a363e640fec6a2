namespace FertilityPipeline.Demography;

/// <summary>The constants of the method <c>damped_trend</c>, with the size of its errors.</summary>
/// <param name="Constants">Those of the projection.</param>
/// <param name="Errors">
/// At each of the <see cref="ScoredAges"/>, the mean absolute log error of the births still to come before 40.
/// </param>
internal sealed record TrendModel(TrendConstants Constants, IReadOnlyList<double> Errors)
{
    /// <summary>The birthday before which births are scored.</summary>
    public const int ScoredUntil = 40;

    /// <summary>The ages in the base year of the cohorts that are scored.</summary>
    public static IReadOnlyList<int> ScoredAges { get; } = [20, 25, 30, 35];

    /// <summary>Fitted by <c>fertility backtest</c> on the Human Fertility Database of 2014.</summary>
    public static TrendModel WithParities { get; } =
        new(new TrendConstants(0.554, 1.072, 0.655, 0.543), [0.0629, 0.0704, 0.0705, 0.0647]);

    /// <summary>The same, from its births and exposures of all orders alone.</summary>
    public static TrendModel WithoutParities { get; } =
        new(new TrendConstants(0.446, 0.454, 0.131, 0), [0.1140, 0.1108, 0.0967, 0.0701]);

    /// <summary>It freezes the intensities, and has no intervals.</summary>
    public static TrendModel Unfitted { get; } = new(default, []);

    public IReadOnlyList<double> Values =>
        [Constants.Momentum, Constants.Postponement, Constants.Reversal, Constants.Spacing, .. Errors];

    /// <summary>The inverse of <see cref="Values"/>.</summary>
    public static TrendModel Of(double[] values) => new(new(values[0], values[1], values[2], values[3]), values[4..]);
}
