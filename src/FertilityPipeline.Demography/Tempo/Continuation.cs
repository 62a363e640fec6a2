using MathNet.Numerics.LinearAlgebra;

namespace FertilityPipeline.Demography;

/// <summary>
/// The fallback for a series on which the accelerated iteration fails: solve it at a higher NVR, where the solution is
/// easy to find, and follow that solution down. The path depends on the series and its own NVR alone.
/// </summary>
internal static class Continuation
{
    private const int MaxDecades = 8;
    private const double FirstStride = 0.25;
    private const double SmallestStride = 1.0 / 256;
    private const int CorrectorSteps = 60;
    private const int NewtonSteps = 12;

    /// <summary>Writes the solution to <paramref name="solution"/> if the search converges.</summary>
    public static Search Solve(TempoEquation equation, double[] solution)
    {
        var steps = 0;
        var failure = new Search(0, double.PositiveInfinity);

        // The NVR is 10^decades times the wanted one.
        double decades = 0;
        double[] state;
        Search search;
        do
        {
            var smoother = equation.WithNvrTimes(Math.Pow(10, ++decades));
            state = smoother.FirstStep().Start;
            search = FixedPoint.Iterate(smoother, state, TempoSolver.Anderson, CorrectorSteps);
            steps += search.Steps;
        } while (!search.Converged && decades < MaxDecades);

        if (!search.Converged)
        {
            return failure with { Steps = steps };
        }

        for (var stride = FirstStride; decades > 0; )
        {
            var target = Math.Max(0, decades - stride);
            var nearer = equation.WithNvrTimes(Math.Pow(10, target));
            double[] trial = [.. state];
            search = FixedPoint.Iterate(nearer, trial, TempoSolver.Anderson, CorrectorSteps);
            if (!search.Converged)
            {
                steps += search.Steps;
                trial = [.. state];
                search = Newton(nearer, trial);
            }

            steps += search.Steps;
            if (search.Converged)
            {
                (state, decades, stride) = (trial, target, Math.Min(2 * stride, FirstStride));
            }
            else if ((stride /= 4) < SmallestStride)
            {
                return failure with { Steps = steps };
            }
        }

        state.CopyTo(solution, 0);
        return search with { Steps = steps };
    }

    /// <summary>Newton's method with a Jacobian by differences, halving a step until it lowers the residual.</summary>
    private static Search Newton(TempoEquation equation, double[] state)
    {
        const double Nudge = 1e-7;
        var n = equation.Unknowns;
        double[] change = equation.NewState(),
            other = equation.NewState(),
            trial = equation.NewState();
        var jacobian = new double[n * n];
        for (var step = 1; ; step++)
        {
            var search = new Search(step, equation.Residual(state, change));
            if (search.Converged || double.IsInfinity(search.Residual) || step == NewtonSteps)
            {
                return search;
            }

            for (var k = 0; k < n; k++)
            {
                state.CopyTo(trial, 0);
                trial[k] += Nudge;
                equation.Residual(trial, other);
                for (var i = 0; i < n; i++)
                {
                    jacobian[(k * n) + i] = (other[i] - change[i]) / Nudge;
                }
            }

            var direction = equation.NewState();
            Matrix<double>
                .Build.Dense(n, n, jacobian)
                .LU()
                .Solve(Vector<double>.Build.Dense(change[..n]))
                .AsArray()
                .CopyTo(direction, 0);
            for (var length = 1.0; ; length /= 2)
            {
                if (length < 0.01)
                {
                    return search;
                }

                state.CopyTo(trial, 0);
                Lanes.AddScaled(trial, -length, direction);
                equation.Residual(trial, other);
                if (Lanes.Dot(other, other) < Lanes.Dot(change, change))
                {
                    break;
                }
            }

            trial.CopyTo(state, 0);
        }
    }
}
