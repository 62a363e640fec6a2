using MathNet.Numerics.RootFinding;

namespace FertilityPipeline.Demography;

/// <summary>
/// The diffuse Gaussian likelihood of the integrated random walk, with the noise variance concentrated out.
/// </summary>
internal static class NvrLikelihood
{
    private const int GridSteps = 24;

    public static double Maximise(double[] series, bool[] observed, double lowerBound, double upperBound)
    {
        double At(double logNvr) => Deviance(series, observed, Math.Exp(logNvr));

        // A straight line has no noise but rounding, which must not choose the NVR.
        if (Squares(new IrwSystem(observed, upperBound), series, observed) < 1e-16)
        {
            return upperBound;
        }

        // The likelihood can have two peaks, so a grid picks the higher before it is refined. Ties go to the smoother.
        double lower = Math.Log(lowerBound),
            upper = Math.Log(upperBound),
            step = (upper - lower) / GridSteps;
        var best = Enumerable.Range(0, GridSteps + 1).Select(i => upper - (i * step)).MinBy(At);

        // A root of the derivative is found far more precisely than the flat top itself.
        double Derivative(double logNvr) => At(logNvr + 1e-3) - At(logNvr - 1e-3);
        double left = Math.Max(lower, best - step),
            right = Math.Min(upper, best + step);
        if (
            Derivative(left) < 0
            && Derivative(right) > 0
            && Brent.TryFindRoot(Derivative, left, right, 1e-9, 100, out var root)
        )
        {
            best = root;
        }

        return best < lower + 1e-9 ? lowerBound
            : best > upper - 1e-9 ? upperBound
            : Math.Exp(best);
    }

    /// <summary>Minus twice the log likelihood, up to a constant.</summary>
    public static double Deviance(double[] series, bool[] observed, double nvr)
    {
        var system = new IrwSystem(observed, nvr);
        return ((system.ObservedCount - 2) * Math.Log(Squares(system, series, observed)))
            + system.LogDeterminant
            - ((series.Length - 2) * Math.Log(nvr));
    }

    /// <summary>The sum that the trend minimises.</summary>
    private static double Squares(IrwSystem system, double[] series, bool[] observed)
    {
        var trend = new double[series.Length];
        system.Trend(series, trend);
        var squares = 0.0;
        for (var t = 0; t < series.Length; t++)
        {
            var noise = observed[t] ? series[t] - trend[t] : 0;
            var bend = t >= 2 ? trend[t] - (2 * trend[t - 1]) + trend[t - 2] : 0;
            squares += (noise * noise) + (system.Nvr * bend * bend);
        }

        return squares;
    }
}
