using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace FertilityPipeline.Tests.Demography;

public class SmootherTests
{
    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1600)]
    [InlineData(1e6)]
    [InlineData(1e12)]
    public void The_trend_is_that_of_a_Kalman_filter_and_fixed_interval_smoother_also_across_gaps(double nvr)
    {
        var random = new Random(1);
        Gaps.AtMost(
            1e-8,
            "trend",
            Enumerable
                .Range(0, 30)
                .SelectMany(_ =>
                {
                    var series = Walk(random, random.Next(8, 90), 30, gapShare: 0.3);
                    return IrwSmoother
                        .Smooth(series, nvr)
                        .Trend.Zip(new KalmanSmoother(series, nvr).Trend, (ours, kalman) => ours - kalman);
                })
        );
    }

    [Theory]
    [InlineData(3, 30)]
    [InlineData(5, 0.1)]
    [InlineData(41, 30)]
    [InlineData(120, 1600)]
    public void On_a_complete_series_it_is_the_Hodrick_Prescott_filter(int years, double nvr)
    {
        var series = Walk(new Random(2), years, 30);
        var differences = Matrix<double>.Build.Dense(years - 2, years, (row, column) => (column - row) switch
            {
                0 or 2 => 1,
                1 => -2,
                _ => 0,
            });
        var trend = (
            Matrix<double>.Build.DenseIdentity(years) + (nvr * differences.TransposeThisAndMultiply(differences))
        ).Solve(Vector<double>.Build.Dense(years, t => series[t]!.Value));
        double Slope(int t) =>
            t == 0 ? trend[1] - trend[0]
            : t == years - 1 ? trend[t] - trend[t - 1]
            : (trend[t + 1] - trend[t - 1]) / 2;

        var smoothed = IrwSmoother.Smooth(series, nvr);
        Gaps.AtMost(1e-9, "trend", trend, smoothed.Trend);
        Gaps.AtMost(1e-9, "slope", Enumerable.Range(0, years).Select(Slope), smoothed.Slope);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(1600)]
    public void Half_of_a_cycle_of_the_half_gain_period_gets_through(double nvr)
    {
        var period = IrwSmoother.HalfGainPeriod(nvr);
        double?[] cycle = [.. Enumerable.Range(-300, 601).Select(t => Math.Cos(2 * Math.PI * t / period))];
        Assert.Equal(0.5, IrwSmoother.Smooth(cycle, nvr).Trend[300], 1e-9);
    }

    [Fact]
    public void The_estimated_NVR_is_the_top_of_the_Kalman_likelihood()
    {
        var random = new Random(3);
        var grid = Enumerable.Range(0, 41).Select(step => Math.Pow(10, (step / 8.0) - 1)).ToList();
        for (var i = 0; i < 12; i++)
        {
            var series = Walk(random, 50, 30, gapShare: i % 2 * 0.2);
            var estimate = IrwSmoother.EstimateNvr(series, 0.1, 1e4);
            var rivals = grid.Concat([Math.Max(0.1, estimate / 1.001), Math.Min(1e4, estimate * 1.001)]);
            Assert.True(
                new KalmanSmoother(series, estimate).Deviance
                    <= rivals.Min(nvr => new KalmanSmoother(series, nvr).Deviance) + 1e-9
            );
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(1000)]
    public void A_known_NVR_is_recovered(double nvr)
    {
        var random = new Random(4);
        var median = Enumerable
            .Range(0, 300)
            .Select(_ => IrwSmoother.EstimateNvr(Walk(random, 200, nvr), 0.01, 1e7))
            .Median();
        Gaps.AtMost(0.15, "median estimate over the truth, less 1", [(median / nvr) - 1]);
    }

    [Fact]
    public void An_estimate_stays_within_its_bounds()
    {
        Assert.Equal(
            1e5,
            IrwSmoother.EstimateNvr([.. Enumerable.Range(0, 30).Select(t => 25 + (0.1 * t) + (t % 2 * 0.01))], 3, 1e5)
        );
        Assert.Equal(1e5, IrwSmoother.EstimateNvr([.. Enumerable.Range(0, 30).Select(t => 25 + (0.1 * t))], 3, 1e5));
        Assert.Equal(3, IrwSmoother.EstimateNvr(Walk(new Random(5), 60, 0.001), 3, 1e5));
    }

    [Fact]
    public void What_cannot_be_smoothed_is_refused()
    {
        Assert.ThrowsAny<ArgumentException>(() => IrwSmoother.Smooth([1, null, null], 30));
        Assert.ThrowsAny<ArgumentException>(() => IrwSmoother.Smooth([1, double.NaN, 3], 30));
        Assert.All([0, -1, double.NaN, double.PositiveInfinity], nvr =>
            Assert.ThrowsAny<ArgumentException>(() => IrwSmoother.Smooth([1, 2, 3], nvr))
        );
    }

    /// <summary>
    /// An integrated random walk with noise. Gaps may fall at either end, but three years are always observed.
    /// </summary>
    private static double?[] Walk(Random random, int years, double nvr, double gapShare = 0)
    {
        const double Noise = 0.1;
        double level = 28,
            slope = 0.1;
        var series = new double?[years];
        for (var t = 0; t < years; t++)
        {
            series[t] =
                random.NextDouble() < gapShare && t is not (2 or 3 or 6) ? null : Normal.Sample(random, level, Noise);
            level += slope;
            slope += Normal.Sample(random, 0, Noise / Math.Sqrt(nvr));
        }

        return series;
    }
}
