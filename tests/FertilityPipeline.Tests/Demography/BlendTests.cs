using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

/// <summary>The parts of the method <c>best</c>, on simulated rates.</summary>
public sealed class BlendTests
{
    [Fact]
    public void The_regression_learns_that_steady_trends_go_on_and_sees_no_later_outcome()
    {
        var random = new Random(2);
        RegressionSums Precedent(int baseYear, double growth, double growthAfter) =>
            new(
                baseYear,
                Signs(growth),
                [.. Enumerable.Range(1, 20).Select(years => Bell(Math.Exp(growthAfter * years)))]
            );
        List<RegressionSums> sums = [];
        for (var count = 0; count < 200; count++)
        {
            var growth = (random.NextDouble() - 0.5) / 20;
            sums.AddRange([Precedent(1990, growth, growth), Precedent(2000, growth, -growth)]);
        }

        // The ridge costs about a hundredth of the change. Nothing is known beyond ten years, so there it stays.
        var fitted = RegressionSums.Fit(sums, knownBy: 2000);
        double LogChange(int years) => Math.Log(fitted.RatesAhead(Signs(0.01), years)[30] / Bell(1)[30]);
        Assert.Equal([0.01, 0.05, 0.1, 0.1], [LogChange(1), LogChange(5), LogChange(10), LogChange(15)], (x, y) =>
            Math.Abs((y / x) - 1) < 0.02
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void De_Beers_part_fades_as_the_manual_says(int years)
    {
        // With these rates and constants, de Beer's model and the trend freeze, and the regression doubles.
        var (signs, still) = (Signs(0.01), Enumerable.Repeat(Bell(1), 10).ToList());
        var weights = new double[RateSigns.Terms];
        weights[3] = Math.Log(2) / 0.01;
        var model = new ForecastModel(null, TrendModel.Unfitted, new(null, new(weights), ErrorSizes.None));
        var blend = new Blend(signs, RecentChange.Of(JumpOff.Of(Bell(1)), _ => [Bell(1)]), null, still);
        var expected = 1 + (0.6 * (1 - Math.Exp(-(years - 1) / 6.0)));
        Assert.Equal(expected, blend.Rates(model)(years).Total / Bell(1).Total, 1e-4);
    }

    [Fact]
    public void Orders_add_up_to_any_total_and_give_no_woman_a_birth_that_her_parity_rules_out()
    {
        var random = new Random(9);
        for (var trial = 0; trial < 20; trial++)
        {
            IntensitySchedule[] intensities =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(_ => new IntensitySchedule(Ages.Youngest, Bell(0.2 + random.NextDouble()).Values)),
            ];
            var total = Bell(0.1 + (2 * random.NextDouble()));
            var projection = new TrendProjection(
                RecentChange.Of(JumpOff.Of(intensities, _ => null), _ => intensities),
                default
            )
            {
                Totals = _ => total,
            };
            double Born(int parity) => projection.ToCome(Ages.Youngest, new Parity(parity)).Total;
            Assert.Equal(
                total[30],
                Enumerable.Range(0, 3).Sum(parity => projection.RatesAhead(9, new Parity(parity))[30]),
                1e-10
            );
            Assert.InRange(Born(0), Born(1), 1);
        }
    }

    [Fact]
    public void A_series_with_a_gap_does_without_a_part_and_says_so()
    {
        var rates =
            from year in Enumerable.Range(1990, 20)
            where year != 2002
            from age in Enumerable.Range(15, 35)
            select new BirthRate(year, age, Bell(1)[age]);
        var analysis = new FertilityAnalysis(Population.FromRates(rates));
        var (reduced, whole) = (analysis.ProjectTfr(2015), analysis.ProjectTfr(2015, baseYear: 2001));
        Assert.Equal(analysis.Period("tfr", 2009).Value!.Value, reduced.Value!.Value, 1e-12);
        Assert.Equal(["no_parity_data", "reduced_method"], reduced.Flags);
        Assert.Equal(["no_parity_data"], whole.Flags);
        Assert.InRange(reduced.Lower!.Value, 0.1, analysis.ProjectTfr(2010).Lower!.Value - 0.01);
    }

    private static RateSigns Signs(double growth) => new(Bell(1), lag => Bell(Math.Exp(-growth * lag)));

    private static IncidenceSchedule Bell(double level) =>
        new([
            .. Enumerable
                .Range(0, Ages.Count)
                .Select(i => level * 0.14 * Math.Exp(-Math.Pow((Ages.Midpoint(i) - 30) / 5, 2) / 2)),
        ]);
}
