using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>A projection beside its outcome, and beside what the benchmark gave.</summary>
internal readonly record struct Outcome(double Observed, double Projected, double Benchmark, Interval? Interval);

/// <summary>One method's errors on some cases.</summary>
/// <param name="Cases">Their number.</param>
/// <param name="Error">The mean absolute error, in percent.</param>
/// <param name="Bias">The mean error, in percent.</param>
/// <param name="Coverage">The share of its intervals that held the outcome; null if it has none.</param>
/// <param name="Ratio">Its error over that of the benchmark; null if that has none.</param>
internal sealed record Errors(int Cases, double Error, double Bias, double? Coverage, double? Ratio)
{
    public static Errors Of(IEnumerable<Outcome> outcomes)
    {
        static double Percent(double value, double observed) => 100 * ((value / observed) - 1);
        var cases = outcomes.ToList();
        var error = cases.Average(each => Math.Abs(Percent(each.Projected, each.Observed)));
        var errorOfBenchmark = cases.Average(each => Math.Abs(Percent(each.Benchmark, each.Observed)));
        return new(
            cases.Count,
            error,
            cases.Average(each => Percent(each.Projected, each.Observed)),
            cases.Average(Covers),
            errorOfBenchmark > 0 ? error / errorOfBenchmark : null
        );
    }

    private static double? Covers(Outcome each) =>
        each.Interval?.Contains(each.Observed) switch
        {
            true => 1,
            false => 0,
            null => null,
        };
}
