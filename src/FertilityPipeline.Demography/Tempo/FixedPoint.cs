namespace FertilityPipeline.Demography;

/// <summary>
/// How a search for the fixed point ended. The residual is the largest change that one more plain step would make.
/// </summary>
internal readonly record struct Search(int Steps, double Residual)
{
    public bool Converged => Residual < FixedPoint.Tolerance;
}

/// <summary>Iterates a <see cref="TempoEquation"/>, changing the state in place.</summary>
internal static class FixedPoint
{
    public const double Tolerance = 1e-9;

    public const int MaxSteps = 200;

    public static Search Iterate(TempoEquation equation, double[] state, TempoSolver solver, int maxSteps = MaxSteps)
    {
        var change = equation.NewState();
        using var mixer = new AndersonMixer(state.Length);
        for (var step = 0; ; step++)
        {
            var search = new Search(step + 1, equation.Residual(state, change));
            if (search.Converged || double.IsInfinity(search.Residual) || search.Steps == maxSteps)
            {
                return search;
            }

            if (solver == TempoSolver.Plain)
            {
                Lanes.AddScaled(state, 1, change);
            }
            else
            {
                mixer.Advance(step, state, change);
            }
        }
    }

    /// <summary>
    /// Takes a twentieth of each plain step, from the start. Where the states circle a solution without reaching it,
    /// the accelerated iteration sets out from their mean.
    /// </summary>
    public static Search Creep(TempoEquation equation, double[] state)
    {
        const int Steps = 2000,
            Averaged = 1000;
        double[] change = equation.NewState(),
            mean = equation.NewState();
        equation.FirstStep().Start.CopyTo(state, 0);
        for (var step = 1; step <= Steps; step++)
        {
            var search = new Search(step, equation.Residual(state, change));
            if (search.Converged || double.IsInfinity(search.Residual))
            {
                return search;
            }

            Lanes.AddScaled(state, 0.05, change);
            Lanes.AddScaled(mean, step > Steps - Averaged ? 1.0 / Averaged : 0, state);
        }

        mean.CopyTo(state, 0);
        var last = Iterate(equation, state, TempoSolver.Anderson);
        return last with { Steps = Steps + last.Steps };
    }
}
