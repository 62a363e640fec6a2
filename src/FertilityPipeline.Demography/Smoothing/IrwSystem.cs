namespace FertilityPipeline.Demography;

/// <summary>
/// The factorised smoother for one pattern of gaps and one NVR. With a diffuse start, the fixed-interval smoother of
/// Kohler and Ortega 2002, note 14, solves (W + NVR·DᵀD)·trend = W·y, where W marks the observed years and D takes
/// second differences. That matrix has five bands, so L·diag·Lᵀ solves it in linear time and without allocating.
/// </summary>
internal sealed class IrwSystem
{
    private readonly double[] _weight;
    private readonly double[] _centredTime;
    private readonly double[] _inversePivot;
    private readonly double[] _lower1;
    private readonly double[] _lower2;
    private readonly double _timeSquares;

    /// <param name="observed">At least two of the years must be observed.</param>
    /// <param name="nvr">The noise variance ratio.</param>
    public IrwSystem(ReadOnlySpan<bool> observed, double nvr)
    {
        var n = observed.Length;
        Nvr = nvr;
        _weight = new double[n];
        _centredTime = new double[n];
        var timeTotal = 0.0;
        for (var t = 0; t < n; t++)
        {
            _weight[t] = observed[t] ? 1 : 0;
            ObservedCount += observed[t] ? 1 : 0;
            timeTotal += _weight[t] * t;
        }

        for (var t = 0; t < n; t++)
        {
            _centredTime[t] = t - (timeTotal / ObservedCount);
            _timeSquares += _weight[t] * _centredTime[t] * _centredTime[t];
        }

        _inversePivot = new double[n];
        _lower1 = new double[n];
        _lower2 = new double[n];
        Factorise();
    }

    public double Nvr { get; }

    public int Length => _weight.Length;

    public int ObservedCount { get; }

    public double LogDeterminant => -_inversePivot.Sum(Math.Log);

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
            fits = observed[t] == (_weight[t] > 0);
        }

        return fits;
    }

    /// <param name="series">Any finite number stands in a gap.</param>
    /// <param name="trend">Receives the trend, in gaps too.</param>
    public void Trend(ReadOnlySpan<double> series, Span<double> trend)
    {
        // A straight line passes through unchanged. Taking it out first keeps the solve accurate at a very large NVR.
        double level = 0,
            drift = 0;
        for (var t = 0; t < _weight.Length; t++)
        {
            var value = _weight[t] * series[t];
            level += value;
            drift += value * _centredTime[t];
        }

        level /= ObservedCount;
        drift /= _timeSquares;

        double one = 0,
            two = 0;
        for (var t = 0; t < _weight.Length; t++)
        {
            var value =
                (_weight[t] * (series[t] - level - (drift * _centredTime[t])))
                - (_lower2[t] * two)
                - (_lower1[t] * one);
            trend[t] = value * _inversePivot[t];
            (two, one) = (one, value);
        }

        double fromOne = 0,
            fromTwo = 0;
        for (var t = _weight.Length - 1; t >= 0; t--)
        {
            var value = trend[t] - fromOne;
            trend[t] = value + level + (drift * _centredTime[t]);
            (fromOne, fromTwo) = (fromTwo + (_lower1[t] * value), _lower2[t] * value);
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
            var diagonal = _weight[t] + HasDifference(t) + (4 * HasDifference(t - 1)) + HasDifference(t - 2);
            var band1 = -2 * (HasDifference(t - 1) + HasDifference(t - 2));
            var band2 = HasDifference(t - 2);

            _lower2[t] = t >= 2 ? band2 * _inversePivot[t - 2] : 0;
            _lower1[t] = t >= 1 ? (band1 - (band2 * _lower1[t - 1])) * _inversePivot[t - 1] : 0;
            var pivot = diagonal - (_lower1[t] * _lower1[t] * pivotOne) - (_lower2[t] * _lower2[t] * pivotTwo);
            _inversePivot[t] = 1 / pivot;
            (pivotTwo, pivotOne) = (pivotOne, pivot);
        }
    }
}
