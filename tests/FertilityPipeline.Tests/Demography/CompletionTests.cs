using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Demography;

public class CompletionTests
{
    private const int BaseYear = 2000;

    [Fact]
    public void ExtrapolationGoesOnForFiveYearsAndNeverBelowZero()
    {
        var trend = new RateExtrapolation(
            new IncidenceSchedule(30, [0.10, 0.06]),
            new IncidenceSchedule(30, [0.14, 0.02]),
            BaseYear
        );
        Assert.Equal(
            [0.15, 0.19, 0.19],
            new[] { 2001, 2005, 2020 }.Select(year => Math.Round(trend.RatesIn(year)[30], 12))
        );
        Assert.Equal([0.01, 0, 0], new[] { 2001, 2002, 2005 }.Select(year => Math.Round(trend.RatesIn(year)[31], 12)));

        // Aged 30 in the base year: half of age 30 in 2001, and age 31 in 2001 and 2002.
        Assert.Equal((0.15 + 0.01 + 0) / 2, trend.ToCome(1970).Total, 1e-12);
    }

    [Fact]
    public void WithoutChangeEveryMethodIsAFreeze()
    {
        var rates = Surface((age, _) => Reference(age));
        var (trend, model) = (
            new RateExtrapolation(rates[1996], rates[BaseYear], BaseYear),
            RecuperationModel.Fit(rates, BaseYear)!
        );
        for (var cohort = BaseYear - 49; cohort <= BaseYear - 15; cohort++)
        {
            var frozen = CohortHistory.Freeze(rates[BaseYear], cohort, BaseYear).Total;
            Assert.Equal(frozen, trend.ToCome(cohort).Total, 1e-12);
            Assert.Equal(frozen, model.ToCome(cohort).Total, 1e-12);
        }
    }

    [Theory]
    [InlineData(24)]
    [InlineData(28)]
    [InlineData(34)]
    [InlineData(38)]
    public void RecuperationRecoversCohortsThatFollowLesthaeghesModel(int age)
    {
        // k grows with every cohort. R does so until the cohort of 1967, the youngest that can show it.
        var rates = Surface(
            (each, cohort) =>
                Reference(each)
                + (
                    each < 30 ? -0.001 * (cohort - 1950)
                    : each < 40 ? 0.002 * (Math.Min(cohort, 1967) - 1950)
                    : 0
                )
        );
        var cohort = BaseYear - age;
        var truth =
            CohortHistory.Observe(rates, cohort).Rates.Total
            - CohortHistory.Observe(rates, cohort, BaseYear).Rates.Total;
        Assert.Equal(truth, RecuperationModel.Fit(rates, BaseYear)!.ToCome(cohort).Total, 0.006);
        Assert.True(
            Math.Abs(CohortHistory.Freeze(rates[BaseYear], cohort, BaseYear).Total - truth) > 0.002 * (40 - age) / 2
        );
    }

    [Fact]
    public void RecuperationSeesNothingAfterTheBaseYearAndNeeds36Years()
    {
        var random = new Random(2);
        var rates = Surface((age, _) => Reference(age) * 2 * random.NextDouble());
        var known = rates.Where(year => year.Key is >= 1965 and <= BaseYear).ToDictionary();
        var (whole, cut) = (RecuperationModel.Fit(rates, BaseYear)!, RecuperationModel.Fit(known, BaseYear)!);
        Assert.All(Enumerable.Range(1951, 35), cohort =>
            Assert.Equal(whole.ToCome(cohort).Total, cut.ToCome(cohort).Total)
        );
        Assert.Null(RecuperationModel.Fit(known, BaseYear - 1));
        known.Remove(1980);
        Assert.Null(RecuperationModel.Fit(known, BaseYear));
    }

    [Fact]
    public void ALagIsWhatIsMissingAt30AndRecuperationWhatIsGainedAfter()
    {
        var lag = CohortLag.Of(new IncidenceSchedule(29, [0.6, 0.8]), new IncidenceSchedule(29, [1.0, 0.5]));
        Assert.Equal(
            [0.4, 0.3, 0.75],
            new[] { lag.Postponement, lag.Recuperation, lag.RecuperatedShare!.Value }.Select(value =>
                Math.Round(value, 12)
            )
        );
        Assert.Null(CohortLag.Of(new IncidenceSchedule(29, [1.0]), new IncidenceSchedule(29, [0.6])).RecuperatedShare);
    }

    private static double Reference(int age) => age is >= 15 and < 45 ? 0.07 : 0;

    /// <summary>A Lexis square's cohort is the mean of the two that cross it.</summary>
    private static Dictionary<int, IncidenceSchedule> Surface(Func<int, double, double> rate) =>
        Enumerable
            .Range(1950, 100)
            .ToDictionary(
                year => year,
                year => new IncidenceSchedule(
                    15,
                    [.. Enumerable.Range(15, 30).Select(age => Math.Max(0, rate(age, year - age - 0.5)))]
                )
            );
}
