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
    private Moments? _scratch;

    /// <summary>With a null <paramref name="varianceNvr"/>, δ stays 0.</summary>
    public TempoEquation(IntensitySurface surface, Segment segment, AgeWindow window, double nvr, double? varianceNvr)
    {
        _surface = surface;
        _segment = segment;
        _window = window;
        _meanSmoother = RecentSmoothers.For(segment.HasMoments, nvr);
        _spreadSmoother = varianceNvr is { } value ? RecentSmoothers.For(segment.HasMoments, value) : null;
    }

    public int Years => _segment.HasMoments.Length;

    public int Unknowns => 3 * Years;

    /// <summary>A state of no tempo change, with zeros at its end so that whole vectors can be read.</summary>
    public double[] NewState() => new double[((Unknowns / Lanes.Block) + 2) * Lanes.Block];

    public TempoEquation WithNvrTimes(double factor) =>
        new(_surface, _segment, _window, _meanSmoother.Nvr * factor, _spreadSmoother?.Nvr * factor);

    /// <summary>One step from no adjustment, which gives the slopes and means of the observed schedules.</summary>
    public SmoothedMoments FirstStep()
    {
        if (_segment.Observed is not var (mean, logSpread))
        {
            (mean, logSpread) = (new double[Years + Lanes.Block], new double[Years + Lanes.Block]);
            AdjustedMoments(NewState(), mean, logSpread);
            _segment.Observed = new(mean = mean[..Years], logSpread = logSpread[..Years]);
        }

        var (moments, start) = (new Moments(mean, logSpread, new double[Years], new double[Years]), NewState());
        Smooth(moments, start);
        return new(
            _segment.FromYear,
            _meanSmoother.Nvr,
            _spreadSmoother?.Nvr,
            _segment.HasMoments,
            mean,
            logSpread,
            moments.MeanTrend,
            moments.SpreadTrend,
            start
        );
    }

    public void Step(ReadOnlySpan<double> state, Span<double> next)
    {
        _scratch ??= new(
            new double[Years + Lanes.Block],
            new double[Years + Lanes.Block],
            new double[Years],
            new double[Years]
        );
        AdjustedMoments(state, _scratch.Mean, _scratch.LogSpread);
        Smooth(_scratch, next);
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

    private void Smooth(Moments moments, Span<double> next)
    {
        var (mean, logSpread, meanTrend, spreadTrend) = moments;
        if (_spreadSmoother is null)
        {
            _meanSmoother.Trend(mean, meanTrend);
        }
        else
        {
            _meanSmoother.Trends(mean, meanTrend, _spreadSmoother, logSpread, spreadTrend);
        }

        IrwSystem.Slope(meanTrend, next);
        IrwSystem.Slope(spreadTrend, next[Years..]);
        var hasMoments = _segment.HasMoments;
        var meanAge = next[(2 * Years)..];
        for (var t = 0; t < hasMoments.Length; t++)
        {
            meanAge[t] = hasMoments[t] ? mean[t] : meanTrend[t];
        }
    }

    /// <summary>Each lane of a vector is a year, so the result does not depend on the vectors' width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdjustedMoments(ReadOnlySpan<double> state, double[] means, double[] logSpreads)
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
            (mean + centre).CopyTo(means, t);
            (0.5 * Vector512.Log(Vector512.ConditionalSelect(empty, one, (second / level) - (mean * mean)))).CopyTo(
                logSpreads,
                t
            );
        }

        var hasMoments = _segment.HasMoments;
        for (var t = 0; t < hasMoments.Length; t++)
        {
            if (!hasMoments[t])
            {
                means[t] = logSpreads[t] = 0;
            }
        }
    }

    private sealed record Moments(double[] Mean, double[] LogSpread, double[] MeanTrend, double[] SpreadTrend);
}
