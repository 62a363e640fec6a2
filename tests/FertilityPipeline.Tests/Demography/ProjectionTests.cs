using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace FertilityPipeline.Tests.Demography;

/// <summary>Kohler and Ortega 2002, Results 6 to 15.</summary>
public class ProjectionTests
{
    private static readonly BirthOrder First = new(1);
    private static readonly Bell[] Country =
    [
        new(1.9, 29, 4, 0.2, 0.003),
        new(2.6, 30, 4, 0.1, -0.002),
        new(0.8, 31, 3.5, -0.05, 0.004),
        new(0.6, 32, 3.5, 0.05),
    ];

    [Theory]
    [InlineData(0.2, 0.005)]
    [InlineData(-0.1, -0.01)]
    public void Result_6_the_future_schedule_keeps_its_level_and_moves_at_the_pace(double gamma, double delta)
    {
        var future = new Bell(2, 30, 3, gamma, delta).Future;
        (double Level, double Mean, double Variance, double Observed) Moments(double time)
        {
            const double Step = 0.0005;
            var cells = Enumerable
                .Range(0, 100_000)
                .Select(i => 10 + ((i + 0.5) * Step))
                .Select(age =>
                    (
                        Age: age,
                        Observed: future.Intensity(age, time) * Step,
                        Factor: 1 - gamma - (delta * (age - 30 - (gamma * time)))
                    )
                )
                .ToList();
            var level = cells.Sum(cell => cell.Observed / cell.Factor);
            var mean = cells.Sum(cell => cell.Age * cell.Observed / cell.Factor) / level;
            return (
                level,
                mean,
                cells.Sum(cell => Math.Pow(cell.Age - mean, 2) * cell.Observed / cell.Factor) / level,
                cells.Sum(cell => cell.Observed)
            );
        }

        var (now, later) = (Moments(0), Moments(13));
        Gaps.AtMost(
            1e-3,
            "moments",
            [2, 30 + (13 * gamma), Math.Exp(2 * delta * 13), 2 * (1 - gamma)],
            [later.Level, later.Mean, later.Variance / now.Variance, later.Observed]
        );
    }

    [Theory]
    [InlineData(0, 0, 15)]
    [InlineData(0.25, 0, 24.5)]
    [InlineData(0.15, 0.004, 30.5)]
    [InlineData(-0.2, -0.01, 20)]
    public void Result_7_the_chance_of_a_birth_depends_on_the_scenario_only_before_the_end(
        double gamma,
        double delta,
        double age
    )
    {
        var bell = new Bell(2, 30, 3, gamma, delta);
        var projection = Childless([bell, bell], age);
        var adjusted = bell.Adjusted(0);
        var remaining = adjusted.Total - adjusted.TotalBefore((int)age) - (age % 1 * adjusted[(int)age]);
        Assert.Equal(1 - Math.Exp(-remaining), projection.Table.TotalBirths(First), 1e-12);
        Assert.False(projection.IsImplausible);

        // The first line of eq. 17: the intensities that the cohort meets, integrated along its life.
        const int Steps = 50_000;
        var (future, step) = (bell.Future, (35 - age) / Steps);
        var hazard = Enumerable
            .Range(0, Steps)
            .Sum(i => future.Intensity(age + ((i + 0.5) * step), (i + 0.5) * step) * step);
        Assert.Equal(1 - Math.Exp(-hazard), projection.Table.BirthsBefore(35, First), 1e-5);
    }

    [Fact]
    public void Result_8_observed_intensities_understate_that_chance()
    {
        var bell = new Bell(2, 30, 3, 0.2);
        double Chance(IntensitySchedule schedule) =>
            FertilityTable.Build([schedule, schedule], fromAge: 25).TotalBirths(First);
        Assert.Equal(1 - Math.Pow(1 - Chance(bell.Adjusted(0)), 0.8), Chance(bell.Observed(0)), 1e-12);
        Assert.True(Chance((bell with { Delta = 0.01 }).Observed(0)) < Chance(bell.Adjusted(0)));
    }

    /// <summary>
    /// A table allows one birth a step, an error in proportion to the step. Twice the half-year table less the yearly
    /// one removes it.
    /// </summary>
    [Theory]
    [InlineData(15, 1, 0, 0)]
    [InlineData(27, 0.5, 0.3, 0.2)]
    [InlineData(33, 0, 1, 0)]
    public void Results_9_to_14_agree_with_the_cohorts_differential_equations(
        double age,
        double none,
        double one,
        double two
    )
    {
        // The state: women by parity, births by order, and births times age by order.
        var end = RungeKutta.FourthOrder(
            Vector<double>.Build.Dense([none, one, two, .. new double[9]]),
            age,
            80,
            2000,
            (at, state) =>
            {
                double[] births = [.. Country.Select((bell, parity) => state[parity] * bell.ObservedAt(at, at - age))];
                return Vector<double>.Build.Dense([
                    -births[0],
                    births[0] - births[1],
                    births[1] - births[2],
                    births[2],
                    .. births,
                    .. births.Select(count => count * at),
                ]);
            }
        )[^1];

        FertilityTable Table(TableConvention convention) =>
            CohortProjection
                .OfCohort(
                    [.. Country.Select(bell => bell.Future)],
                    age,
                    new ParityDistribution([none, one, two, 0]),
                    convention
                )
                .Table;
        var (yearly, halves) = (Table(TableConvention.Papers), Table(TableConvention.HalfYear));
        double Limit(Func<FertilityTable, double?> measure) => (2 * measure(halves)!.Value) - measure(yearly)!.Value;
        var orders = yearly.Orders.Where(order => end[3 + order.Number] > 0).ToList();

        Gaps.AtMost(
            0.002,
            "final parities",
            yearly.Orders.Select(order => Limit(table => table.FinalShare(order.AtRisk)) - end[order.Number - 1])
        );
        Gaps.AtMost(
            0.002,
            "births",
            orders.Select(order => Limit(table => table.TotalBirths(order)) - end[3 + order.Number])
        );
        Gaps.AtMost(
            0.002,
            "progression to the third birth",
            [Limit(table => table.ProgressionRatio(new BirthOrder(3))) - (end[6] / (two + end[5]))]
        );

        // Births count at the middle of their year of age, which leaves an error of the order of a twelfth.
        Gaps.AtMost(
            1.0 / 12,
            "mean ages",
            orders
                .Where(order => !order.IsOpen)
                .Select(order => Limit(table => table.MeanAge(order)) - (end[7 + order.Number] / end[3 + order.Number]))
        );
        Gaps.AtMost(
            1.0 / 12,
            "mean age of all births",
            [Limit(table => table.MeanAge()) - (end.SubVector(8, 4).Sum() / end.SubVector(4, 4).Sum())]
        );
    }

    [Theory]
    [InlineData(0.2, 15)]
    [InlineData(0.3, 22.5)]
    [InlineData(-0.15, 18)]
    public void Result_15_postponement_stretches_the_wait_for_a_first_birth(double gamma, double age)
    {
        // If postponement stops: Hajnal's formula (Result 13), exact for intensities that are constant within a year of
        // age.
        var bell = new Bell(2, 30, 3, gamma);
        double childless = 1,
            yearsChildless = 0;
        for (var from = age; from < 45; from = Math.Floor(from + 1))
        {
            var intensity = bell.Adjusted(0)[(int)from];
            var births = childless * (1 - Math.Exp(-intensity * (Math.Floor(from + 1) - from)));
            (yearsChildless, childless) = (yearsChildless + (births / intensity), childless - births);
        }

        var wait = (yearsChildless - ((45 - age) * childless)) / (1 - childless);
        Gaps.AtMost(
            0.002,
            "eq. 22",
            [Childless([bell, bell], age).Table.MeanAge(First)!.Value - (age + (wait / (1 - gamma)))]
        );
    }

    [Theory]
    [InlineData(TableConvention.Papers)]
    [InlineData(TableConvention.HalfYear)]
    [InlineData(TableConvention.Hfd)]
    public void A_pace_of_zero_gives_PF(TableConvention convention) =>
        Assert.Equal(
            FertilityTable.Build([.. Country.Select(bell => bell.Adjusted(0))], convention).TotalBirths(),
            CohortProjection
                .OfSyntheticCohort([.. Country.Select(bell => (bell with { Gamma = 0, Delta = 0 }).Future)], convention)
                .Table.TotalBirths(),
            1e-12
        );

    [Fact]
    public void A_schedule_that_runs_away_from_the_cohort_is_implausible_and_misses_Result_7_by_a_known_amount()
    {
        // z = ā + (x − ā + (1 − γ)t)·exp(−δt) peaks at t = 1/δ + (ā − x)/(1 − γ).
        var projection = Childless([new Bell(2, 30, 4, 0.3, 0.04), Country[1]], 15);
        var peak = 0.7 / 0.04 * Math.Exp(-0.04 * ((1 / 0.04) + (15 / 0.7)));
        Assert.True(projection.IsImplausible);
        Assert.Equal(Math.Exp(-2 * Normal.CDF(0, 4, peak)) - Math.Exp(-2), projection.Shortfall(default), 1e-3);
    }

    [Fact]
    public void Births_after_55_are_implausible()
    {
        var projection = Childless([new Bell(2, 30, 4, 0.6), Country[1]], 15);
        Assert.Equal(0, projection.Shortfall(default), 1e-6);
        Assert.True(projection.IsImplausible);
    }

    [Fact]
    public void A_cohort_is_read_along_the_diagonal_and_freezing_joins_without_a_seam()
    {
        var rising = Enumerable
            .Range(1960, 45)
            .ToDictionary(
                year => year,
                year => new IncidenceSchedule(15, [.. Enumerable.Repeat((year - 1900) / 1000.0, 35)])
            );
        Assert.Equal((0.075 + 0.076) / 2, CohortHistory.Observe(rising, 1950).Rates[25], 1e-15);
        Assert.Equal(
            Enumerable.Range(1945, 10),
            Enumerable.Range(1930, 40).Where(cohort => CohortHistory.Observe(rising, cohort).IsComplete)
        );

        var steady = rising.ToDictionary(year => year.Key, _ => rising[1980]);
        Assert.Equal(
            35 * 0.08,
            CohortHistory.Observe(steady, 1950, throughYear: 1977).Rates.Total
                + CohortHistory.Freeze(steady[1977], 1950, 1977).Total,
            1e-12
        );
        steady.Remove(1990);
        Assert.False(CohortHistory.Observe(steady, 1950).IsSeenBefore(40));
        Assert.True(CohortHistory.Observe(steady, 1949).IsSeenBefore(40));
    }

    private static CohortProjection Childless(Bell[] parities, double age) =>
        CohortProjection.OfCohort([.. parities.Select(bell => bell.Future)], age, new ParityDistribution([1, 0]));
}
