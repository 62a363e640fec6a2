namespace FertilityPipeline.Demography;

/// <summary>A smoothed series, with a value for every year, also in gaps.</summary>
/// <param name="Trend">The smoothed level.</param>
/// <param name="Slope">The centred difference of the trend, one-sided at the ends.</param>
public sealed record SmoothedSeries(IReadOnlyList<double> Trend, IReadOnlyList<double> Slope);

/// <summary>
/// The integrated random walk smoother of Kohler and Ortega 2002, note 14. The noise variance ratio (NVR) is the
/// variance of the noise over that of the changes in slope, so larger is smoother.
/// </summary>
public static class IrwSmoother
{
    /// <summary>The smallest NVR that is accepted.</summary>
    internal const double MinNvr = 1e-6;

    /// <summary>The largest NVR that is accepted.</summary>
    internal const double MaxNvr = 1e12;

    /// <summary>
    /// Smooths consecutive years, across the gaps that nulls mark. At least two years must be observed.
    /// </summary>
    public static SmoothedSeries Smooth(IReadOnlyList<double?> series, double nvr)
    {
        var (values, observed) = Split(series, 2);
        var trend = new double[values.Length];
        var slope = new double[values.Length];
        new IrwSystem(observed, CheckNvr(nvr)).Trend(values, trend);
        IrwSystem.Slope(trend, slope);
        return new SmoothedSeries(trend, slope);
    }

    /// <summary>The NVR of greatest likelihood between two bounds. At least four years must be observed.</summary>
    public static double EstimateNvr(IReadOnlyList<double?> series, double lowerBound, double upperBound)
    {
        var (values, observed) = Split(series, 4);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
            CheckNvr(lowerBound),
            CheckNvr(upperBound),
            nameof(lowerBound)
        );
        return NvrLikelihood.Maximise(values, observed, lowerBound, upperBound);
    }

    /// <summary>The length in years of the cycle of which the smoother lets half through.</summary>
    public static double HalfGainPeriod(double nvr) =>
        2 * Math.PI / Math.Acos(Math.Max(-1, 1 - (0.5 / Math.Sqrt(CheckNvr(nvr)))));

    internal static double CheckNvr(double nvr) =>
        nvr is >= MinNvr and <= MaxNvr
            ? nvr
            : throw new ArgumentOutOfRangeException(nameof(nvr), nvr, "The NVR must lie between 1e-6 and 1e12.");

    private static (double[] Values, bool[] Observed) Split(IReadOnlyList<double?> series, int minObserved)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.Count(value => value.HasValue) < minObserved || series.Any(value => !double.IsFinite(value ?? 0)))
        {
            throw new ArgumentException($"A series needs at least {minObserved} values, all finite.", nameof(series));
        }

        return ([.. series.Select(value => value ?? 0)], [.. series.Select(value => value.HasValue)]);
    }
}
