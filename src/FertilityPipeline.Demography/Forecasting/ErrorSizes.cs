namespace FertilityPipeline.Demography;

/// <summary>
/// The scales of the log errors of <c>best</c>, per unit of a population's <see cref="Blend.Unrest"/>. They are
/// measured at some ages and horizons, and are linear between those and constant beyond. An empty list gives no
/// interval.
/// </summary>
/// <param name="Cohorts">Of the births still to come, at each of <see cref="TrendModel.ScoredAges"/>.</param>
/// <param name="Periods">
/// For each of the first <see cref="Horizons"/>: the TFR's, then the rate's at <see cref="RateAges"/>.
/// </param>
internal sealed record ErrorSizes(double[] Cohorts, double[] Periods)
{
    public static ErrorSizes None { get; } = new([], []);

    public static IReadOnlyList<int> Horizons { get; } = [1, 3, 5, 10, 20];

    public static IReadOnlyList<int> RateAges { get; } = [16, 20, 25, 30, 35, 40, 44];

    public double? OfCohort(int age) => Cohorts.Length == 0 ? null : Between(TrendModel.ScoredAges, Cohorts, age);

    /// <summary>Beyond the longest horizon that was measured, it grows as a random walk's would.</summary>
    /// <param name="years">After the base year.</param>
    /// <param name="age">Null for the TFR.</param>
    public double? OfPeriod(int years, int? age)
    {
        var width = 1 + RateAges.Count;
        Span<double> byHorizon = stackalloc double[Periods.Length / width];
        for (var horizon = 0; horizon < byHorizon.Length; horizon++)
        {
            var sizes = Periods.AsSpan(horizon * width, width);
            byHorizon[horizon] = age is { } one ? Between(RateAges, sizes[1..], one) : sizes[0];
        }

        if (byHorizon.Length < 2)
        {
            return null;
        }

        var beyond = Math.Max(1, (double)years / Horizons[byHorizon.Length - 1]);
        return Between(Horizons, byHorizon, years) * Math.Sqrt(beyond);
    }

    private static double Between(IReadOnlyList<int> knots, ReadOnlySpan<double> values, int at)
    {
        at = Math.Clamp(at, knots[0], knots[values.Length - 1]);
        var left = 0;
        while (left < values.Length - 2 && knots[left + 1] <= at)
        {
            left++;
        }

        var slope = (values[left + 1] - values[left]) / (knots[left + 1] - knots[left]);
        return values[left] + ((at - knots[left]) * slope);
    }
}
