using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

public class TempoTests
{
    private static readonly TempoSettings AllAges = new() { MinAges = [12], MaxAge = 55 };
    private static readonly Bell Moving = new(2, 31, 2.5, 0.15, 0.004);

    [Theory]
    [InlineData(0.15, 0.004, 30, TempoSolver.Anderson)]
    [InlineData(0.15, 0.004, 30, TempoSolver.Plain)]
    [InlineData(-0.1, -0.006, 3, TempoSolver.Anderson)]
    [InlineData(0, 0, 1e6, TempoSolver.Anderson)]
    public void A_known_pace_and_level_are_recovered_also_across_a_gap(
        double gamma,
        double delta,
        double nvr,
        TempoSolver solver
    )
    {
        var truth = Moving with { Gamma = gamma, Delta = delta };
        var years = Enumerable.Range(0, 30).Except([11, 12, 13, 27]).ToList();
        var result = TempoAdjustment.Estimate(
            Surface(years, year => truth.Observed(year)),
            AllAges with
            {
                Nvr = nvr,
                VarianceNvr = nvr,
                Solver = solver,
            }
        );

        Assert.Equal(ConvergenceStatus.Converged, Assert.Single(result.Series).Status);
        Assert.Null(result[12]);
        Gaps.AtMost(
            1e-7,
            "γ, δ, ā and level",
            years.SelectMany(year =>
                new[]
                {
                    result[year]!.Change!.Pace.Gamma - gamma,
                    result[year]!.Change!.Pace.Delta - delta,
                    result[year]!.Change!.MeanAge - 31 - (gamma * year),
                    result.Adjusted(year)!.Total - 2,
                }
            )
        );
    }

    /// <summary>The definition itself, with the moments taken here and smoothed by the Kalman filter.</summary>
    [Theory]
    [InlineData(0, 30, 30, true)]
    [InlineData(2, 3, 300, true)]
    [InlineData(7, 10, 10, false)]
    public void The_solution_reproduces_itself_from_its_adjusted_schedules(
        int parity,
        double nvr,
        double varianceNvr,
        bool varianceEffects
    )
    {
        var surface = Noisy(parity, Enumerable.Range(0, 37).Except([8, 20, 21]));
        var result = TempoAdjustment.Estimate(
            surface,
            new TempoSettings
            {
                Nvr = nvr,
                VarianceNvr = varianceNvr,
                VarianceEffects = varianceEffects,
            }
        );
        var youngest = parity switch
        {
            0 => 15,
            2 => 20,
            _ => 23,
        };
        double?[] means = new double?[37],
            spreads = new double?[37];
        foreach (var year in surface.Years)
        {
            var change = result[year]!.Change!;
            double Adjusted(int age) =>
                surface[year]![age]
                / (
                    1 - change.Pace.Gamma - (change.Pace.Delta * (Math.Clamp(age, youngest, 45) + 0.5 - change.MeanAge))
                );
            var window = Enumerable.Range(youngest, 46 - youngest).ToList();
            var mean = window.Sum(age => Adjusted(age) * (age + 0.5)) / window.Sum(Adjusted);
            (means[year], spreads[year]) = (
                mean,
                Math.Log(window.Sum(age => Adjusted(age) * Math.Pow(age + 0.5 - mean, 2)) / window.Sum(Adjusted)) / 2
            );
            Assert.Equal(mean, change.MeanAge, 1e-8);
            Assert.All(Enumerable.Range(Ages.Youngest, Ages.Count), age =>
                Assert.Equal(Adjusted(age), result.Adjusted(year)![age], 1e-12)
            );
        }

        static double Slope(double[] trend, int t) =>
            (trend[Math.Min(t + 1, 36)] - trend[Math.Max(t - 1, 0)]) / (t is 0 or 36 ? 1 : 2);
        var (meanTrend, spreadTrend) = (
            new KalmanSmoother(means, nvr).Trend,
            new KalmanSmoother(spreads, varianceNvr).Trend
        );
        Gaps.AtMost(1e-8, "γ", surface.Years.Select(year => result[year]!.Change!.Pace.Gamma - Slope(meanTrend, year)));
        Gaps.AtMost(
            1e-8,
            "δ",
            surface.Years.Select(year =>
                result[year]!.Change!.Pace.Delta - (varianceEffects ? Slope(spreadTrend, year) : 0)
            )
        );
    }

    [Fact]
    public void Nothing_is_smoothed_across_a_break()
    {
        var whole = Noisy(0, Enumerable.Range(0, 30));
        var broken = TempoAdjustment.Estimate(whole, new TempoSettings { Breaks = [26, 12, 99] });
        var middle = TempoAdjustment.Estimate(
            Surface(Enumerable.Range(12, 14), year => whole[year]!),
            new TempoSettings()
        );

        Assert.Equal(
            [
                (0, 11, ConvergenceStatus.Converged),
                (12, 25, ConvergenceStatus.Converged),
                (26, 29, ConvergenceStatus.ShortSeries),
            ],
            broken.Series.Select(series => (series.FromYear, series.ToYear, series.Status))
        );
        Assert.All(Enumerable.Range(12, 14), year => Assert.Equal(middle[year]!.Change, broken[year]!.Change));
        Assert.Null(broken.Adjusted(27));
    }

    [Theory]
    [InlineData(30, 5)]
    [InlineData(1600, 14)]
    public void A_third_of_the_half_gain_period_is_the_end_of_the_series(double nvr, int flagged)
    {
        var result = TempoAdjustment.Estimate(
            Noisy(0, Enumerable.Range(0, 30)),
            new TempoSettings { Nvr = nvr, VarianceNvr = nvr }
        );
        Assert.Equal(
            Enumerable.Range(30 - flagged, flagged),
            Enumerable.Range(0, 30).Where(year => result[year]!.IsEndOfSeries)
        );
    }

    [Theory]
    [InlineData(0.55, false, false, 0.55)]
    [InlineData(0.7, true, false, 0.7)]
    [InlineData(1.2, true, true, 0.9)]
    public void A_large_r_is_flagged_and_capped(double gamma, bool extreme, bool capped, double r)
    {
        var result = TempoAdjustment.Estimate(
            Surface(Enumerable.Range(0, 5), year => (Moving with { Gamma = gamma, Delta = 0 }).Adjusted(year)),
            AllAges
        );
        var change = result[2]!.Change!;
        Assert.Equal((extreme, capped), (change.IsExtreme, change.IsCapped));
        Assert.Equal(2 / (1 - r), result.Adjusted(2)!.Total, 1e-6);
    }

    [Fact]
    public void A_year_without_births_takes_its_tempo_from_its_neighbours()
    {
        var result = TempoAdjustment.Estimate(
            Surface(Enumerable.Range(0, 12), year =>
                year == 5 ? new IntensitySchedule(20, [0]) : Moving.Observed(year)
            ),
            AllAges
        );
        Assert.Equal([5], Enumerable.Range(0, 12).Where(year => result[year]!.IsInterpolated));
        Assert.Equal(0.15, result[5]!.Change!.Pace.Gamma, 1e-7);
    }

    [Fact]
    public void An_estimated_NVR_is_recorded_and_gives_what_that_NVR_gives_when_set()
    {
        var surface = Noisy(0, Enumerable.Range(0, 40));
        var estimated = TempoAdjustment.Estimate(surface, AllAges with { Nvr = null, VarianceNvr = null });
        var series = Assert.Single(estimated.Series);
        var set = TempoAdjustment.Estimate(
            surface,
            AllAges with
            {
                Nvr = series.Nvr,
                VarianceNvr = series.VarianceNvr,
            }
        );

        double?[] means = [.. surface.Years.Select(year => surface[year]!.MeanAge)];
        Assert.Equal(
            1,
            series.Nvr!.Value
                / IrwSmoother.EstimateNvr(means, TempoSettings.LowestEstimatedNvr, TempoSettings.HighestEstimatedNvr),
            1e-6
        );
        Assert.All(surface.Years, year => Assert.Equal(set[year], estimated[year]));
    }

    [Fact]
    public void The_change_of_one_year_finds_the_mean_age_of_its_own_adjusted_schedule() =>
        Assert.Equal(31, TempoChange.For(Moving.Observed(0), Moving.Pace, new AgeWindow(12, 55)).MeanAge, 1e-9);

    private static IntensitySurface Surface(
        IEnumerable<int> years,
        Func<int, IntensitySchedule> schedule,
        int parity = 0
    ) => new(new Parity(parity), years.ToDictionary(year => year, schedule));

    /// <summary>Wide enough to reach past the age windows.</summary>
    private static IntensitySurface Noisy(int parity, IEnumerable<int> years)
    {
        var random = new Random(parity);
        return Surface(
            years,
            year =>
                new Bell(
                    2,
                    28 + (0.1 * year) + Math.Sin(year / 5.0) + (0.2 * random.NextDouble()),
                    5 + (0.2 * random.NextDouble())
                ).Adjusted(0),
            parity
        );
    }
}
