using MathNet.Numerics.LinearAlgebra;

namespace FertilityPipeline.Demography;

/// <summary>A cohort whose outcome is known. Births are per woman and before 40.</summary>
/// <param name="Change">What was known in the base year.</param>
/// <param name="Age">The cohort's age then.</param>
/// <param name="Past">Its births until then.</param>
/// <param name="Observed">Its births in the end.</param>
/// <param name="Frozen">What the base year's rates would have given it in the end.</param>
internal sealed record KnownCohort(RecentChange Change, int Age, double Past, double Observed, double Frozen)
{
    public double ToCome(TrendConstants constants) =>
        new TrendProjection(Change, constants).ToComeBefore(Age, TrendModel.ScoredUntil);
}

/// <summary>
/// Finds the constants with the least mean absolute percentage error, as a ratio to that of frozen rates and averaged
/// over the ages.
/// </summary>
internal static class TrendFit
{
    private const int Constants = 4;
    private const int Steps = 6;
    private const int Reweightings = 10;

    /// <summary>
    /// Under a tenth of the error of frozen rates, the loss is rounded off, so that it has a slope everywhere.
    /// </summary>
    private const double Rounding = 0.1;

    /// <summary>Holds a constant at zero if the data say nothing of it.</summary>
    private const double Ridge = 1e-4;

    /// <summary>
    /// Gauss–Newton steps from zero, so no other data reach the result. Null unless every scored age has a cohort.
    /// </summary>
    public static TrendModel? Of(IEnumerable<KnownCohort> known, CancellationToken cancellation = default)
    {
        List<KnownCohort> cohorts =
        [
            .. known.Where(cohort => cohort.Observed > cohort.Past && cohort.Frozen > cohort.Past),
        ];
        var byAge = cohorts.ToLookup(cohort => cohort.Age);
        if (!TrendModel.ScoredAges.All(byAge.Contains))
        {
            return null;
        }

        var units = byAge.ToDictionary(
            age => age.Key,
            age => Math.Max(1e-6, age.Average(cohort => Math.Abs((cohort.Frozen / cohort.Observed) - 1)))
        );
        var weights = Vector<double>.Build.DenseOfEnumerable(cohorts.Select(cohort => 1.0 / byAge[cohort.Age].Count()));
        Vector<double> Errors(Vector<double> at) =>
            Vector<double>.Build.DenseOfEnumerable(
                cohorts.Select(cohort =>
                    (((cohort.Past + cohort.ToCome(ToConstants(at))) / cohort.Observed) - 1) / units[cohort.Age]
                )
            );

        var point = Vector<double>.Build.Dense(Constants);
        for (var step = 0; step < Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            const double Nudge = 1e-4;
            var errors = Errors(point);
            var slopes = Matrix<double>.Build.DenseOfColumnVectors(
                Enumerable
                    .Range(0, Constants)
                    .Select(k =>
                        (Errors(point + Vector<double>.Build.Dense(Constants, i => i == k ? Nudge : 0)) - errors)
                        / Nudge
                    )
            );
            point += LeastAbsoluteStep(point, errors, slopes, weights);
        }

        var constants = ToConstants(point);
        return new TrendModel(
            constants,
            [
                .. TrendModel.ScoredAges.Select(age =>
                    byAge[age]
                        .Average(cohort =>
                            Math.Abs(Math.Log(cohort.ToCome(constants) / (cohort.Observed - cohort.Past)))
                        )
                ),
            ]
        );
    }

    private static TrendConstants ToConstants(Vector<double> point) => new(point[0], point[1], point[2], point[3]);

    /// <summary>
    /// Iteratively reweighted least squares on the linearised errors. No constant moves by more than 1 at a time.
    /// </summary>
    private static Vector<double> LeastAbsoluteStep(
        Vector<double> point,
        Vector<double> errors,
        Matrix<double> slopes,
        Vector<double> weights
    )
    {
        var (step, byRow) = (Vector<double>.Build.Dense(Constants), slopes.ToRowArrays());
        for (var round = 0; round < Reweightings; round++)
        {
            var (normal, right) = (new double[Constants, Constants], (-Ridge * point).ToArray());
            var residuals = errors + (slopes * step);
            for (var row = 0; row < errors.Count; row++)
            {
                var weight = weights[row] / double.Hypot(residuals[row], Rounding);
                for (var k = 0; k < Constants; k++)
                {
                    right[k] -= weight * byRow[row][k] * errors[row];
                    for (var other = 0; other < Constants; other++)
                    {
                        normal[k, other] += weight * byRow[row][k] * byRow[row][other];
                    }
                }
            }

            var held = Matrix<double>.Build.DenseOfArray(normal) + Matrix<double>.Build.DenseDiagonal(Constants, Ridge);
            step = held.Cholesky().Solve(Vector<double>.Build.Dense(right));
        }

        return step / Math.Max(1, step.InfinityNorm());
    }
}
