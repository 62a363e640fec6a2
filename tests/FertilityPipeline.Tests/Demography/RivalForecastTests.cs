using FertilityPipeline.Demography;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Tests.Demography;

/// <summary>The methods <c>de_beer</c> and <c>schmertmann</c>.</summary>
public sealed class RivalForecastTests
{
    [Theory]
    [InlineData(0.3, 0.2, 0.4)]
    [InlineData(-0.2, 0.1, 0.6)]
    [InlineData(0.5, -0.3, 0)]
    public void De_Beers_fit_finds_planted_coefficients(double first, double second, double theta)
    {
        var noise = new Normal(0, 0.001, new Random(5));
        var changes = new double[400, Ages.Count];
        List<IncidenceSchedule> years = [Flat(1)];
        for (var year = 3; year < changes.GetLength(0); year++)
        {
            for (var i = 1; i < Ages.Count; i++)
            {
                changes[year, i] =
                    (first * changes[year - 1, i])
                    + (second * changes[year - 2, i])
                    + (theta * changes[year - 1, i - 1])
                    - (theta * first * changes[year - 2, i - 1])
                    - (theta * second * changes[year - 3, i - 1])
                    + noise.Sample();
            }

            years.Insert(
                0,
                new(Ages.Youngest, [.. years[0].Values.ToArray().Select((rate, i) => rate + changes[year, i])])
            );
        }

        var fitted = DeBeerModel.Fit(years);
        Assert.Equal([first, second, theta], [fitted.LastYear, fitted.YearBefore, fitted.AlongCohort], (x, y) =>
            Math.Abs(x - y) < 0.03
        );
    }

    [Fact]
    public void One_change_dies_away_at_its_age_and_passes_along_its_cohort()
    {
        var raised = Flat(0.1).Values.ToArray();
        raised[Ages.IndexOf(25)] += 0.01;
        var third = new DeBeerModel(0.5, 0, 0.4).Forecast([new(raised), Flat(0.1), Flat(0.1), Flat(0.1)]).ElementAt(2);

        // k ages on, it arrives k years later, θ^k as large, and then adds up as a geometric series in φ.
        Assert.Equal(
            [0, 1.875, 0.4 * 1.75, 0.16 * 1.5, 0.064, 0],
            Enumerable.Range(24, 6).Select(age => (third[age] - 0.1) / 0.01),
            (x, y) => Math.Abs(x - y) < 1e-9
        );
    }

    /// <summary>
    /// A separate program, with dense matrices and its own fit of the prior, printed these sums of the ages 15 to 44:
    /// de Beer's one and ten years ahead, and then Schmertmann's.
    /// </summary>
    [Theory]
    [InlineData("FIN", 2010, new[] { 1.8712, 1.87359, 1.86635, 1.88081 })]
    [InlineData("USA", 2015, new[] { 1.82892, 1.80704, 1.82911, 1.80302 })]
    public void Real_rates_give_what_a_second_implementation_gave(string country, int baseYear, double[] expected)
    {
        var years = RealYears(country, baseYear);
        var (arima, surface) = (DeBeerModel.Fit(years).Forecast(years).Take(10).ToList(), new SurfaceForecast(years));
        Assert.Equal(
            expected,
            new[] { arima[0], arima[9], surface.RatesAhead(1), surface.RatesAhead(10) }.Select(rates =>
                rates.TotalBefore(45) - rates.TotalBefore(15)
            ),
            (x, y) => Math.Abs(x - y) < 1e-4
        );
    }

    /// <summary>A separate program searched a fine grid. Fitting φ and θ by turns stops at 0.55 and 0.09.</summary>
    [Theory]
    [InlineData("ITA", 1995, 0.87)]
    [InlineData("FRATNP", 2022, 0.76)]
    public void De_Beers_fit_finds_the_least_squares(string country, int baseYear, double theta) =>
        Assert.Equal(theta, DeBeerModel.Fit(RealYears(country, baseYear)).AlongCohort, 0.006);

    [Fact]
    public void Wild_rates_give_forecasts_that_settle_and_are_never_negative()
    {
        var random = new Random(11);
        for (var trial = 0; trial < 30; trial++)
        {
            var growth = 0.8 + (0.4 * random.NextDouble());
            var noise = random.Next(2) * random.NextDouble();
            IncidenceSchedule[] years =
            [
                .. Enumerable
                    .Range(0, 12)
                    .Select(back => new IncidenceSchedule(
                        15,
                        [
                            .. Enumerable
                                .Range(0, 35)
                                .Select(_ => 0.05 * Math.Pow(growth, -back) * (1 - (noise * random.NextDouble()))),
                        ]
                    )),
            ];
            var ahead = DeBeerModel.Fit(years).Forecast(years).Take(400).ToList();
            Assert.Equal(ahead[^2].Total, ahead[^1].Total, 1e-5);
            Assert.All([ahead[9], new SurfaceForecast(years).RatesAhead(10)], rates =>
                Assert.All(rates.Values.ToArray(), rate => Assert.InRange(rate, 0, 2))
            );
        }
    }

    private static IncidenceSchedule[] RealYears(string country, int baseYear)
    {
        var all = RecentHfd.Rates();
        return
        [
            .. from back in Enumerable.Range(0, 30)
            let rates = Enumerable.Range(Ages.Youngest, Ages.Count).Select(age => all[(country, baseYear - back, age)])
            select new IncidenceSchedule([.. rates]),
        ];
    }

    private static IncidenceSchedule Flat(double rate) => new(Ages.Youngest, [.. Enumerable.Repeat(rate, Ages.Count)]);
}
