using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Tests.Demography;

public class ForecastingTests
{
    private static readonly TrendConstants Constants = new(Momentum: 0.5, Postponement: 1, Reversal: 0.6, Spacing: 0.4);

    [Fact]
    public void Without_constants_or_parities_the_rates_are_frozen()
    {
        var change = Drifting(growth: 0.02, pace: 0.1);
        var frozen = CohortHistory.Freeze(
            new IncidenceSchedule(Ages.Youngest, change.Start.Intensities[0]),
            cohort: 1975,
            baseYear: 2000
        );
        var projection = new TrendProjection(change, default);
        Assert.All(Enumerable.Range(Ages.Youngest, Ages.Count), age =>
            Assert.Equal(frozen[age], projection.ToCome(25, null)[age], 1e-15)
        );
        Assert.Equal(frozen.TotalBefore(40), projection.ToComeBefore(25, 40), 1e-14);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 2.71)]
    public void Steady_growth_goes_on_once_and_is_then_undone(int years, double dampedYears)
    {
        var change = Drifting(growth: 0.02, pace: 0);
        var expected = change.Start.Intensities[0][Ages.IndexOf(30)] * Math.Exp(0.02 * (0.5 - (0.6 * dampedYears)));
        Assert.Equal(expected, new TrendProjection(change, Constants).RatesAhead(years, null)[30], 1e-6);
    }

    [Fact]
    public void Postponement_tilts_the_schedule_about_its_mean()
    {
        var change = Drifting(growth: 0, pace: 0.2);
        var rates = new TrendProjection(change, new TrendConstants(0, 1, 0, 0)).RatesAhead(1, null);
        Assert.All([22, 29, 36], age =>
            Assert.Equal(
                0.2 * (age + 0.5 - 30) / 10,
                Math.Log(rates[age] / change.Start.Intensities[0][Ages.IndexOf(age)]),
                1e-3
            )
        );
    }

    [Fact]
    public void Constant_intensities_give_the_births_of_a_Poisson_process()
    {
        const double Intensity = 0.05;
        IntensitySchedule[] flat =
        [
            .. Enumerable.Repeat(
                new IntensitySchedule(Ages.Youngest, [.. Enumerable.Repeat(Intensity, Ages.Count)]),
                3
            ),
        ];
        var projection = new TrendProjection(RecentChange.Of(JumpOff.Of(flat, _ => null), _ => flat), default);
        var mean = Intensity * (30.5 - Ages.Youngest);
        Assert.Equal(Intensity * Math.Exp(-mean), projection.RatesAhead(40, new Parity(0))[30], 2e-5);
        Assert.Equal(Intensity * mean * Math.Exp(-mean), projection.RatesAhead(40, new Parity(1))[30], 2e-5);
        Assert.Equal(Intensity, projection.RatesAhead(40, null)[30], 1e-15);
    }

    [Fact]
    public void A_scenario_gives_the_rates_of_women_who_are_followed_in_small_steps()
    {
        Bell[] bells =
        [
            new(2, 27, 4, Gamma: 0.15, Delta: 0.004),
            new(2.4, 29, 4, Gamma: 0.1),
            new(0.8, 31, 4, Delta: -0.003),
        ];

        // Euler steps along the cohort that is in the middle of this year of age at this time.
        double[] Women(int age, int time)
        {
            const double Step = 0.002;
            double[] women = [1, 0, 0];
            for (var now = Ages.Youngest + (Step / 2); now < age + 0.5; now += Step)
            {
                var then = time - (age + 0.5 - now);
                var (first, second) = (
                    Step * women[0] * bells[0].ObservedAt(now, then),
                    Step * women[1] * bells[1].ObservedAt(now, then)
                );
                (women[0], women[1], women[2]) = (women[0] - first, women[1] + first - second, women[2] + second);
            }

            return women;
        }

        var start = JumpOff.Of([.. bells.Select(bell => bell.Observed(0))], age => new ParityDistribution(
            Women(age, 0)
        ));
        var projection = new ScenarioProjection(start, [.. bells.Select(bell => bell.Future)]);
        foreach (var (years, age) in new[] { (1, 25), (7, 22), (7, 31), (20, 29), (20, 37) })
        {
            Assert.All(Women(age, years).Index(), women =>
                Assert.Equal(
                    women.Item * bells[women.Index].ObservedAt(age + 0.5, years),
                    projection.RatesAhead(years, new Parity(women.Index))[age],
                    1e-3
                )
            );
        }
    }

    [Fact]
    public void Wild_data_give_no_negative_rate_and_no_woman_two_first_births()
    {
        var random = new Random(7);
        IntensitySchedule[] Wild() =>
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(_ => new IntensitySchedule(
                        15,
                        [.. Enumerable.Range(0, 35).Select(_ => random.Next(3) * Math.Pow(random.NextDouble(), 4) * 2)]
                    )),
            ];
        for (var trial = 0; trial < 100; trial++)
        {
            var (before, start) = (Wild(), JumpOff.Of(Wild(), _ => null));
            var projection = new TrendProjection(RecentChange.Of(start, _ => before), Constants);
            var born = Enumerable
                .Range(0, 4)
                .Select(parity =>
                    Enumerable
                        .Range(1, Ages.Count)
                        .Sum(years => projection.RatesAhead(years, new Parity(parity))[years + 11])
                )
                .ToList();
            Assert.InRange(born[0], born[1] - 1e-12, 1 + 1e-12);
            Assert.InRange(born[1], born[2] - 1e-12, 1 + 1e-12);
            Assert.All(Enumerable.Range(Ages.Youngest, Ages.Count), age =>
                Assert.InRange(projection.RatesAhead(5, null)[age], 0, 2 + 1e-12)
            );
        }
    }

    [Fact]
    public void The_fit_finds_planted_constants()
    {
        var random = new Random(3);
        var planted = Constants with { Spacing = 0 };
        var cohorts =
            from trial in Enumerable.Range(0, 30)
            let change = Drifting(
                (random.NextDouble() - 0.5) / 20,
                random.NextDouble() / 4,
                shock: (random.NextDouble() - 0.5) / 10
            )
            from age in TrendModel.ScoredAges
            let unknown = new KnownCohort(change, age, Past: 1, 0, 0)
            select unknown with
            {
                Observed = 1 + unknown.ToCome(planted),
                Frozen = 1 + unknown.ToCome(default),
            };
        var (found, errors) = TrendFit.Of(cohorts, TestContext.Current.CancellationToken)!;
        Assert.Equal([0.5, 1, 0.6, 0], [found.Momentum, found.Postponement, found.Reversal, found.Spacing], (x, y) =>
            Math.Abs(x - y) < 1e-3
        );
        Assert.All(errors, error => Assert.InRange(error, 0, 1e-4));
    }

    [Theory]
    [InlineData(15, 0.1)]
    [InlineData(22, 0.14)]
    [InlineData(49, 0.4)]
    public void A_90_percent_interval_reaches_ln_10_mean_errors_each_way(int age, double error)
    {
        var (lower, upper) = LogErrors
            .Around(2, new ErrorSizes([0.1, 0.2, 0.3, 0.4], []).OfCohort(age), level: 0.9)!
            .Value;
        Assert.Equal(2 * Math.Exp(-Math.Log(10) * error), lower, 1e-12);
        Assert.Equal(2 * Math.Exp(Math.Log(10) * error), upper, 1e-12);
    }

    /// <summary>
    /// A bell about age 30 in the base year, which grows and moves steadily, and which the base year alone raises by a
    /// shock.
    /// </summary>
    private static RecentChange Drifting(double growth, double pace, double shock = 0)
    {
        IncidenceSchedule Before(int years) =>
            new(
                Ages.Youngest,
                [
                    .. Enumerable
                        .Range(0, Ages.Count)
                        .Select(i =>
                            0.15
                            * Math.Exp(
                                (years == 0 ? shock : 0)
                                    - (growth * years)
                                    - (Math.Pow((Ages.Midpoint(i) - 30 + (pace * years)) / 4, 2) / 2)
                            )
                        ),
                ]
            );
        return RecentChange.Of(JumpOff.Of(Before(0)), years => [Before(years)]);
    }
}
