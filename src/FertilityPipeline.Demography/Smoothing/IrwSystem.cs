using System.Runtime.Intrinsics;

namespace FertilityPipeline.Demography;

/// <summary>
/// The factorised smoother for one pattern of gaps and one NVR. With a diffuse start, the fixed-interval smoother of
/// Kohler and Ortega 2002, note 14, solves (W + NVR·DᵀD)·trend = W·y, where W marks the observed years and D takes
/// second differences. That matrix has five bands, so L·diag·Lᵀ solves it in linear time and without allocating.
/// </summary>
internal sealed class IrwSystem
{
    private readonly Year[] _years;
    private readonly double _timeSquares;

    /// <param name="observed">At least two of the years must be observed.</param>
    /// <param name="nvr">The noise variance ratio.</param>
    public IrwSystem(ReadOnlySpan<bool> observed, double nvr)
    {
        var n = observed.Length;
        Nvr = nvr;
        _years = new Year[n];
        var timeTotal = 0.0;
        for (var t = 0; t < n; t++)
        {
            _years[t].Weight = observed[t] ? 1 : 0;
            ObservedCount += observed[t] ? 1 : 0;
            timeTotal += _years[t].Weight * t;
        }

        for (var t = 0; t < n; t++)
        {
            _years[t].CentredTime = t - (timeTotal / ObservedCount);
            _timeSquares += _years[t].Weight * _years[t].CentredTime * _years[t].CentredTime;
        }

        Factorise();
    }

    public double Nvr { get; }

    public int Length => _years.Length;

    public int ObservedCount { get; }

    public double LogDeterminant => -_years.Sum(year => Math.Log(year.InversePivot));

    /// <summary>The centred difference of the trend, one-sided at the ends.</summary>
    public static void Slope(ReadOnlySpan<double> trend, Span<double> slope)
    {
        var last = trend.Length - 1;
        slope[0] = trend[1] - trend[0];
        for (var t = 1; t < last; t++)
        {
            slope[t] = (trend[t + 1] - trend[t - 1]) * 0.5;
        }

        slope[last] = trend[last] - trend[last - 1];
    }

    public bool Fits(ReadOnlySpan<bool> observed, double nvr)
    {
        var fits = nvr == Nvr && observed.Length == Length;
        for (var t = 0; fits && t < observed.Length; t++)
        {
            fits = observed[t] == (_years[t].Weight > 0);
        }

        return fits;
    }

    /// <param name="series">Any finite number stands in a gap.</param>
    /// <param name="trend">Receives the trend, in gaps too.</param>
    public void Trend(ReadOnlySpan<double> series, Span<double> trend) => Trends(series, trend, this, series, trend);

    /// <summary>
    /// As <see cref="Trend"/>, and with it that of another series with the same gaps under its own system. Each year
    /// waits for the one before, so two take as long as one.
    /// </summary>
    public void Trends(
        ReadOnlySpan<double> series,
        Span<double> trend,
        IrwSystem other,
        ReadOnlySpan<double> otherSeries,
        Span<double> otherTrend
    )
    {
        var years = _years.AsSpan();
        var others = other._years.AsSpan(0, years.Length);
        series = series[..years.Length];
        otherSeries = otherSeries[..years.Length];
        trend = trend[..years.Length];
        otherTrend = otherTrend[..years.Length];

        // A straight line passes through unchanged. Taking it out first keeps the solve accurate at a very large NVR.
        Vector128<double> level = default,
            drift = default;
        for (var t = 0; t < years.Length; t++)
        {
            var value = years[t].Weight * Vector128.Create(series[t], otherSeries[t]);
            level += value;
            drift += value * years[t].CentredTime;
        }

        level /= ObservedCount;
        drift /= _timeSquares;

        Vector128<double> one = default,
            two = default;
        for (var t = 0; t < years.Length; t++)
        {
            ref readonly var year = ref years[t];
            var value =
                (year.Weight * (Vector128.Create(series[t], otherSeries[t]) - level - (drift * year.CentredTime)))
                - (Vector128.Create(year.Lower2, others[t].Lower2) * two)
                - (Vector128.Create(year.Lower1, others[t].Lower1) * one);
            trend[t] = value[0] * year.InversePivot;
            otherTrend[t] = value[1] * others[t].InversePivot;
            (two, one) = (one, value);
        }

        Vector128<double> fromOne = default,
            fromTwo = default;
        for (var t = years.Length - 1; t >= 0; t--)
        {
            ref readonly var year = ref years[t];
            var value = Vector128.Create(trend[t], otherTrend[t]) - fromOne;
            var withLine = value + level + (drift * year.CentredTime);
            (trend[t], otherTrend[t]) = (withLine[0], withLine[1]);
            fromOne = fromTwo + (Vector128.Create(year.Lower1, others[t].Lower1) * value);
            fromTwo = Vector128.Create(year.Lower2, others[t].Lower2) * value;
        }
    }

    private void Factorise()
    {
        var n = Length;
        double HasDifference(int start) => start >= 0 && start < n - 2 ? Nvr : 0;

        double pivotOne = 0,
            pivotTwo = 0;
        for (var t = 0; t < n; t++)
        {
            // Row t of the matrix: each second difference (1, -2, 1) that reaches year t adds to it.
            var diagonal = _years[t].Weight + HasDifference(t) + (4 * HasDifference(t - 1)) + HasDifference(t - 2);
            var band1 = -2 * (HasDifference(t - 1) + HasDifference(t - 2));
            var band2 = HasDifference(t - 2);

            _years[t].Lower2 = t >= 2 ? band2 * _years[t - 2].InversePivot : 0;
            _years[t].Lower1 = t >= 1 ? (band1 - (band2 * _years[t - 1].Lower1)) * _years[t - 1].InversePivot : 0;
            var pivot =
                diagonal
                - (_years[t].Lower1 * _years[t].Lower1 * pivotOne)
                - (_years[t].Lower2 * _years[t].Lower2 * pivotTwo);
            _years[t].InversePivot = 1 / pivot;
            (pivotTwo, pivotOne) = (pivotOne, pivot);
        }
    }

    /// <summary>One row of W, and of the factors.</summary>
    private record struct Year(double Weight, double CentredTime, double InversePivot, double Lower1, double Lower2);
}
