using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FertilityPipeline.Demography;

/// <summary>
/// One plain step of Kohler and Ortega 2002, §6, over the years of one segment: adjust the schedules, take their
/// moments, and smooth those. A state holds γ of every year, then δ, then ā; the adjustment is the state that a step
/// leaves alone.
/// </summary>
internal sealed class TempoEquation
{
    private readonly IntensitySurface _surface;
    private readonly Segment _segment;
    private readonly AgeWindow _window;
    private readonly IrwSystem _meanSmoother;
    private readonly IrwSystem? _spreadSmoother;
    private readonly double[] _mean;
    private readonly double[] _logSpread;
    private readonly double[] _meanTrend;
    private readonly double[] _spreadTrend;

    /// <summary>With a null <paramref name="varianceNvr"/>, δ stays 0.</summary>
    public TempoEquation(IntensitySurface surface, Segment segment, AgeWindow window, double nvr, double? varianceNvr)
    {
        _surface = surface;
        _segment = segment;
        _window = window;
        _meanSmoother = RecentSmoothers.For(segment.HasMoments, nvr);
        _spreadSmoother = varianceNvr is { } value ? RecentSmoothers.For(segment.HasMoments, value) : null;
        _mean = new double[Years + Lanes.Block];
        _logSpread = new double[Years + Lanes.Block];
        _meanTrend = new double[Years];
        _spreadTrend = new double[Years];
    }

    public int Years => _segment.HasMoments.Length;

    public int Unknowns => 3 * Years;

    /// <summary>The moments and trends that the latest step saw.</summary>
    public ReadOnlySpan<double> Mean => _mean.AsSpan(0, Years);

    public ReadOnlySpan<double> LogSpread => _logSpread.AsSpan(0, Years);

    public ReadOnlySpan<double> MeanTrend => _meanTrend;

    public ReadOnlySpan<double> SpreadTrend => _spreadTrend;

    /// <summary>A state of no tempo change, with zeros at its end so that whole vectors can be read.</summary>
    public double[] NewState() => new double[((Unknowns / Lanes.Block) + 2) * Lanes.Block];

    public TempoEquation WithNvrTimes(double factor) =>
        new(_surface, _segment, _window, _meanSmoother.Nvr * factor, _spreadSmoother?.Nvr * factor);

    public void Step(ReadOnlySpan<double> state, Span<double> next)
    {
        AdjustedMoments(state);
        var hasMoments = _segment.HasMoments;
        for (var t = 0; t < hasMoments.Length; t++)
        {
            if (!hasMoments[t])
            {
                _mean[t] = _logSpread[t] = 0;
            }
        }

        if (_spreadSmoother is null)
        {
            _meanSmoother.Trend(_mean, _meanTrend);
        }
        else
        {
            _meanSmoother.Trends(_mean, _meanTrend, _spreadSmoother, _logSpread, _spreadTrend);
        }

        IrwSystem.Slope(_meanTrend, next);
        IrwSystem.Slope(_spreadTrend, next[Years..]);
        var meanAge = next[(2 * Years)..];
        for (var t = 0; t < hasMoments.Length; t++)
        {
            meanAge[t] = hasMoments[t] ? _mean[t] : _meanTrend[t];
        }
    }

    /// <summary>
    /// Writes the change that one step makes, and returns its largest part: infinity if any is not a number.
    /// </summary>
    public double Residual(ReadOnlySpan<double> state, Span<double> change)
    {
        Step(state, change);
        Lanes.AddScaled(change, -1, state);
        return Lanes.LargestMagnitude(change);
    }

    /// <summary>Each lane of a vector is a year, so the result does not depend on the vectors' width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdjustedMoments(ReadOnlySpan<double> state)
    {
        var intensities = _surface.ByAge(_window.From, _segment.FromYear);
        var stride = _surface.Stride;
        var ages = _window.To - _window.From + 1;
        var one = Vector512<double>.One;
        var cap = Vector512.Create(TempoChange.Cap);

        // Ages count from the middle of the window, which keeps the variance free of cancellation.
        var centre = Vector512.Create((_window.From + _window.To + 1) / 2.0);
        for (var t = 0; t < Years; t += Lanes.Block)
        {
            var gamma = Vector512.Create(state[t..]);
            var delta = Vector512.Create(state[(Years + t)..]);
            var meanAge = Vector512.Create(state[((2 * Years) + t)..]) - centre;
            var age = Vector512.Create(_window.From + 0.5) - centre;
            Vector512<double> level = default,
                first = default,
                second = default;
            for (var a = 0; a < ages; a++, age += one)
            {
                var r = Vector512.MinNative(gamma + (delta * (age - meanAge)), cap);
                var adjusted = Vector512.Create(intensities.Slice((a * stride) + t, Lanes.Block)) / (one - r);
                level += adjusted;
                first += adjusted * age;
                second += adjusted * age * age;
            }

            // Years without births are ignored later. Here they only must not send the logarithm down its slow path.
            var empty = Vector512.Equals(level, Vector512<double>.Zero);
            var mean = first / level;
            (mean + centre).CopyTo(_mean, t);
            (0.5 * Vector512.Log(Vector512.ConditionalSelect(empty, one, (second / level) - (mean * mean)))).CopyTo(
                _logSpread,
                t
            );
        }
    }
}
