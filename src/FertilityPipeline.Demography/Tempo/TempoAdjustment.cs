namespace FertilityPipeline.Demography;

/// <summary>
/// The iterative tempo adjustment of one parity (Kohler and Ortega 2002, Results 3 and 5, §6). γ, δ and ā come from the
/// adjusted schedules, which in turn depend on them: a fixed point over all years at once.
/// </summary>
public sealed class TempoAdjustment
{
    private readonly IntensitySurface _observed;
    private readonly YearTempo?[] _years;
    private readonly List<Convergence> _series = [];

    private TempoAdjustment(IntensitySurface observed)
    {
        _observed = observed;
        _years = new YearTempo?[observed.LastYear - observed.FirstYear + 1];
    }

    /// <summary>How each stretch of years between breaks converged.</summary>
    public IReadOnlyList<Convergence> Series => _series;

    /// <summary>The result for a year, or null if the year was not observed.</summary>
    public YearTempo? this[int year] => _observed[year] is null ? null : _years[year - _observed.FirstYear];

    /// <summary>Estimates the tempo changes of all years.</summary>
    public static TempoAdjustment Estimate(IntensitySurface observed, TempoSettings settings)
    {
        ArgumentNullException.ThrowIfNull(observed);
        ArgumentNullException.ThrowIfNull(settings);
        return Estimate(observed, settings, SmoothedMoments.Of(observed, settings));
    }

    /// <summary>The adjusted intensities of a year, or null if it was not observed or has no adjustment.</summary>
    public IntensitySchedule? Adjusted(int year) => this[year]?.Change?.Adjust(_observed[year]!);

    internal static TempoAdjustment Estimate(
        IntensitySurface observed,
        TempoSettings settings,
        List<SmoothedMoments> starts
    )
    {
        var result = new TempoAdjustment(observed);
        var window = settings.WindowOf(observed.Parity);
        foreach (var segment in observed.Segments(window, settings.Breaks))
        {
            var (convergence, state) = segment.IsShort
                ? (TooShort(segment, settings), [])
                : Solve(
                    observed,
                    segment,
                    window,
                    settings.Solver,
                    starts.First(start => start.FromYear == segment.FromYear)
                );
            result.Add(segment, window, convergence, state);
        }

        return result;
    }

    private static Convergence TooShort(Segment segment, TempoSettings settings) =>
        new(segment.FromYear, segment.ToYear, ConvergenceStatus.ShortSeries)
        {
            Nvr = settings.Nvr,
            VarianceNvr = settings.VarianceEffects ? settings.VarianceNvr : null,
        };

    private static (Convergence, double[]) Solve(
        IntensitySurface observed,
        Segment segment,
        AgeWindow window,
        TempoSolver solver,
        SmoothedMoments start
    )
    {
        var equation = new TempoEquation(observed, segment, window, start.Nvr, start.VarianceNvr);
        var state = equation.NewState();
        start.Start.AsSpan(0, equation.Unknowns).CopyTo(state);
        var search = FixedPoint.Iterate(equation, state, solver);
        var fallback = SolverFallback.None;
        for (
            var next = SolverFallback.Continuation;
            !search.Converged && solver == TempoSolver.Anderson && next <= SolverFallback.Damped;
            next++
        )
        {
            var retry =
                next == SolverFallback.Continuation
                    ? Continuation.Solve(equation, state)
                    : FixedPoint.Creep(equation, state);
            search = new Search(search.Steps + retry.Steps, retry.Converged ? retry.Residual : search.Residual);
            fallback = retry.Converged ? next : fallback;
        }

        var status = search.Converged ? ConvergenceStatus.Converged : ConvergenceStatus.NotConverged;
        return (
            new Convergence(segment.FromYear, segment.ToYear, status)
            {
                Nvr = start.Nvr,
                VarianceNvr = start.VarianceNvr,
                Iterations = search.Steps,
                Residual = double.IsFinite(search.Residual) ? search.Residual : null,
                Fallback = fallback,
            },
            state
        );
    }

    private void Add(Segment segment, AgeWindow window, Convergence convergence, double[] state)
    {
        _series.Add(convergence);
        var converged = convergence.Status == ConvergenceStatus.Converged;

        // Only the last segment can gain years.
        var movingYears =
            converged && segment.ToYear == _observed.LastYear
                ? Math.Ceiling(
                    IrwSmoother.HalfGainPeriod(Math.Max(convergence.Nvr ?? 0, convergence.VarianceNvr ?? 0)) / 3
                )
                : 0;
        var n = segment.HasMoments.Length;
        var offset = segment.FromYear - _observed.FirstYear;
        for (var t = 0; t < n; t++)
        {
            var change = converged
                ? new TempoChange(new Pace(state[t], state[n + t]), state[(2 * n) + t], window)
                : null;
            _years[offset + t] = new YearTempo(
                segment.FromYear + t,
                convergence.Status,
                change,
                n - t <= movingYears,
                converged && !segment.HasMoments[t]
            );
        }
    }
}
