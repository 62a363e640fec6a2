using FertilityPipeline.Demography;
using MathNet.Numerics.LinearAlgebra;
using static FertilityPipeline.Demography.SurfacePrior;

namespace FertilityPipeline.Tests.Demography;

/// <summary>
/// Fits the prior of <c>schmertmann</c>, and holds the built-in one to that. To write it anew:
/// <c>UPDATE_CONSTANTS=1 tests/run --filter SurfacePrior</c>.
/// </summary>
public sealed class SurfacePriorTests
{
    private const int Shapes = 3;

    [Fact]
    public void The_built_in_prior_expects_each_penalty_to_be_as_large_as_in_history()
    {
        var prior = FromHistory();
        if (BuiltInFile.IsUpdated)
        {
            for (var round = 0; round < 20; round++)
            {
                prior = prior with { Weights = [.. prior.Weights.Zip(Excess(prior), (weight, by) => weight * by)] };
            }

            BuiltInFile.Write("surface-prior.csv", prior.Parts);
            return;
        }

        static bool IsClose(double x, double y) => Math.Abs(x - y) <= 1e-5 * Math.Abs(y);
        Assert.Equal(prior.Shape, BuiltIn.Shape, IsClose);
        Assert.Equal(prior.Variances, BuiltIn.Variances, IsClose);
        Assert.All(Excess(BuiltIn), excess => Assert.Equal(1, excess, 0.01));
    }

    /// <summary>With all weights at 1.</summary>
    private static SurfacePrior FromHistory()
    {
        var complete = RecentHfd
            .Rates()
            .Where(cell => cell.Key.Age is >= FirstAge and < FirstAge + AgeCount)
            .GroupBy(cell => (cell.Key.Country, Born: cell.Key.Year - cell.Key.Age), cell => cell.Value)
            .Where(cohort => cohort.Key.Born is >= 1900 and <= 1949 && cohort.Count() == AgeCount)
            .ToDictionary(cohort => cohort.Key, cohort => cohort.ToArray());
        var schedules = Matrix<double>.Build.DenseOfColumnArrays(complete.Values);

        // Beyond the principal shapes, each direction counts by the inverse of its mean square.
        var directions = (schedules.TransposeAndMultiply(schedules) / complete.Count).Svd();
        var shape = Enumerable
            .Range(Shapes, AgeCount - Shapes)
            .Select(k => directions.U.Column(k).OuterProduct(directions.U.Column(k)) / directions.S[k])
            .Aggregate((sum, next) => sum + next);
        var runs = complete
            .Keys.Select(last =>
                Enumerable
                    .Range(0, Memory + 1)
                    .Select(back => complete.GetValueOrDefault((last.Country, last.Born - back)))
                    .ToList()
            )
            .Where(run => !run.Contains(null))
            .ToList();
        var variances =
            from series in Series
            from age in Enumerable.Range(0, AgeCount)
            select runs.Average(run => Math.Pow(series.Zip(run, (weight, rates) => weight * rates![age]).Sum(), 2));
        return new(shape.ToRowMajorArray(), [.. variances], [.. Enumerable.Repeat(1.0, 3 * AgeCount)]);
    }

    /// <summary>
    /// Each penalty's prior mean over its historical one: 27 for a shape, and 1 for each of a series' 30 residuals.
    /// </summary>
    private static double[] Excess(SurfacePrior prior)
    {
        // The prior says nothing of a surface that keeps one principal shape, and no penalty sees such a surface.
        var precision = Matrix<double>.Build.DenseDiagonal(Cells, 1e-3);
        foreach (var (penalty, row, column, value) in prior.Terms())
        {
            precision[row, column] += prior.Weights[penalty] * value;
        }

        var covariance = precision.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(Cells));
        return
        [
            .. from term in prior.Terms()
            group term.Value * covariance[term.Row, term.Column] by term.Penalty into penalty
            orderby penalty.Key
            select penalty.Sum() / (penalty.Key < AgeCount ? AgeCount - Shapes : AgeCount),
        ];
    }
}
