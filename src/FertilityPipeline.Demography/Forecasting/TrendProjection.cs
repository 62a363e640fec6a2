namespace FertilityPipeline.Demography;

/// <summary>
/// The fitted constants of a <see cref="TrendProjection"/>. At zero, the base year's intensities stay as they are.
/// </summary>
/// <param name="Momentum">The share of last year's change that happens once more.</param>
/// <param name="Postponement">How strongly first births go on moving from the younger ages to the older.</param>
/// <param name="Reversal">How much of the trend in first births is undone.</param>
/// <param name="Spacing">
/// The elasticity of later births to the share of women who have just had the birth before.
/// </param>
internal readonly record struct TrendConstants(double Momentum, double Postponement, double Reversal, double Spacing);

/// <summary>
/// The base year's intensities times exp(momentum·last year's change + S(h)·(postponement·tilt − reversal·trend)) for
/// first births, and times exp(momentum·last year's change)·newcomers^spacing for later ones. S(h) = 1 + 0.9 + … +
/// 0.9^(h−1).
/// </summary>
internal sealed class TrendProjection(RecentChange change, TrendConstants constants) : PeriodProjection(change.Start)
{
    private const double Damping = 0.9;

    /// <summary>
    /// Keeps a freak year in a small population from changing an intensity more than about sevenfold.
    /// </summary>
    private const double MaxLogChange = 2;

    /// <summary>After a hundred years, the sum has stopped growing.</summary>
    private static readonly double[] DampedYears =
    [
        .. Enumerable.Range(0, 101).Select(years => (1 - Math.Pow(Damping, years)) / (1 - Damping)),
    ];

    protected override double Intensity(int parity, int index, int yearsAhead, double newcomers)
    {
        var lasting =
            parity == 0
                ? DampedYears[Math.Min(yearsAhead, DampedYears.Length - 1)]
                    * ((constants.Postponement * change.Tilt[index]) - (constants.Reversal * change.Trend[index]))
                : constants.Spacing * Math.Log(newcomers);
        return Start.Intensities[parity][index]
            * Math.Exp(
                Math.Clamp((constants.Momentum * change.LastYear[parity][index]) + lasting, -MaxLogChange, MaxLogChange)
            );
    }
}
