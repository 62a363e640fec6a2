namespace FertilityPipeline.Demography;

/// <summary>How a search for the fixed point ended. The residual is the largest change that one more plain step would make.</summary>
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

    /// <summary>The state after one step from no adjustment: the slopes and means of the observed schedules.</summary>
    public static double[] Start(TempoEquation equation)
    {
        var start = equation.NewState();
        equation.Step(equation.NewState(), start);
        return start;
    }
}
