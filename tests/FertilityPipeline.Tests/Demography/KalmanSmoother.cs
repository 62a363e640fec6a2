using MathNet.Numerics.LinearAlgebra;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// A second implementation of Kohler and Ortega 2002, note 14, in its own terms: a Kalman filter on the state (level,
/// slope) and a fixed-interval smoother. The noise has variance 1. The start is exactly diffuse: it is estimated by
/// generalised least squares, which needs the filter's innovations for the data and for a constant and a line (de Jong
/// 1991).
/// </summary>
internal sealed class KalmanSmoother
{
    private static readonly Matrix<double> Transition = Matrix<double>.Build.DenseOfArray(
        new double[,]
        {
            { 1, 1 },
            { 0, 1 },
        }
    );

    public KalmanSmoother(IReadOnlyList<double?> series, double nvr)
    {
        var steps =
            new List<(
                Matrix<double> State,
                Matrix<double> Variance,
                Vector<double> Innovation,
                double Precision,
                Matrix<double> Carry
            )>();
        Matrix<double> state = Matrix<double>.Build.Dense(2, 3),
            variance = Matrix<double>.Build.Dense(2, 2),
            squares = Matrix<double>.Build.Dense(3, 3);
        var logVariances = 0.0;
        for (var t = 0; t < series.Count; t++)
        {
            var innovation = Vector<double>.Build.Dense([series[t] ?? 0, 1, t]) - state.Row(0);
            var precision = series[t] is null ? 0 : 1 / (variance[0, 0] + 1);
            var gain = Transition * variance.Column(0) * precision;
            var carry = Transition - gain.OuterProduct(Vector<double>.Build.Dense([1, 0]));
            steps.Add((state, variance, innovation, precision, carry));
            squares += innovation.OuterProduct(innovation) * precision;
            logVariances -= precision > 0 ? Math.Log(precision) : 0;
            state = (Transition * state) + gain.OuterProduct(innovation);
            variance = Transition * variance * carry.Transpose();
            variance[1, 1] += 1 / nvr;
        }

        var information = squares.SubMatrix(1, 2, 1, 2);
        var start = information.Solve(squares.Column(0, 1, 2));
        var withoutStart = Vector<double>.Build.Dense([1, -start[0], -start[1]]);
        var freedom = series.Count(value => value is not null) - 2;
        Deviance =
            (freedom * Math.Log(withoutStart * squares * withoutStart))
            + logVariances
            + Math.Log(information.Determinant());

        Trend = new double[series.Count];
        var backward = Vector<double>.Build.Dense(2);
        for (var t = series.Count - 1; t >= 0; t--)
        {
            var step = steps[t];
            backward = step.Carry.Transpose() * backward;
            backward[0] += step.Innovation * withoutStart * step.Precision;
            Trend[t] = ((step.State * withoutStart) + (step.Variance * backward))[0] + start[0] + (start[1] * t);
        }
    }

    public double[] Trend { get; }

    /// <summary>Minus twice the diffuse log likelihood, up to a constant, at the best noise variance.</summary>
    public double Deviance { get; }
}
