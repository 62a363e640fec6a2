using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Tests.Engine.Preparation;

/// <summary>Each step against arithmetic or a closed form.</summary>
public class StepTests
{
    private static readonly Band[] Singles = [.. Agency.SingleAges];

    [Fact]
    public void Exposure_is_the_mean_of_two_Januaries_and_the_last_year_asks_for_the_next()
    {
        var (country, notes) = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 22)
            .Add(Measure.Births, 2001, Singles, _ => 22)
            .Add(Measure.Population, 2000, Singles, _ => 1000)
            .Add(Measure.Population, 2001, Singles, _ => 1200)
            .Prepare();

        Assert.Equal(44 * 0.02, country.Years[0].All.Tfr!.Value, 1e-12);

        // No population has the same rate at 55 as at 25.
        Assert.Equal(Flag.ExposureFromPopulation | Flag.Implausible, country.Years[0].AllFlags);
        Assert.Null(country.Years[1].All.Tfr);
        Assert.Contains(notes, note =>
            note.Check == "missing_input" && note.Message.Contains("1 January 2002", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Unknown_ages_and_orders_are_spread_in_proportion()
    {
        var (young, old, first, later) = (Band.Of(20), Band.Of(30), Band.Of(1), Band.From(2));
        var year = new Agency()
            .Add(Measure.Births, 2000, young, 6, first)
            .Add(Measure.Births, 2000, old, 2, first)
            .Add(Measure.Births, 2000, Band.Unknown, 4, first)
            .Add(Measure.Births, 2000, young, 1, later)
            .Add(Measure.Births, 2000, old, 3, later)
            .Add(Measure.Births, 2000, old, 2, Band.Unknown)
            .Add(Measure.Births, 2000, Band.Unknown, 1.8, Band.Unknown)
            .OnlyYear();

        // First births become 9 and 3; the two of age 30 go one to each order; the last 1.8 add a tenth to all.
        Gaps.AtMost(
            1e-12,
            "births",
            [9.9, 4.4, 1.1, 4.4],
            year.ByOrder.SelectMany(order => new[] { order.Births![Ages.IndexOf(20)], order.Births[Ages.IndexOf(30)] })
        );
        Assert.Equal(19.8, year.All.TotalBirths!.Value, 1e-12);
        Assert.True(year.ParityFlags.HasFlag(Flag.UnknownSpread));
    }

    [Fact]
    public void An_unknown_order_does_not_flag_the_total()
    {
        var year = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 3, Band.Of(1))
            .Add(Measure.Births, 2000, Singles, _ => 1, Band.From(2))
            .Add(Measure.Births, 2000, Singles, _ => 1, Band.Unknown)
            .OnlyYear();

        Assert.Equal((Flag.None, Flag.UnknownSpread), (year.AllFlags, year.ParityFlags));
    }

    [Fact]
    public void Spreading_and_splitting_keep_every_total_and_stay_positive()
    {
        var random = new Random(6);
        for (var trial = 0; trial < 30; trial++)
        {
            var (agency, scale, total) = (new Agency(), Math.Pow(10, random.Next(-1, 7)), 0.0);
            Band[] groups =
            [
                Band.UpTo(14 + (5 * (trial % 2))),
                .. Agency.FiveYearGroups.Skip(trial % 2).SkipLast(trial % 3),
                Band.From(50 - (5 * (trial % 3))),
            ];
            var totals = new Dictionary<(int, Band), double>();
            foreach (var (order, age) in Enumerable.Range(1, 3).SelectMany(order => groups.Select(age => (order, age))))
            {
                total += totals[(order, age)] =
                    age.Covers(27) || random.Next(3) > 0 ? scale * Math.Pow(random.NextDouble() + 0.01, 4) : 0;
                agency.Add(Measure.Births, 2000, age, totals[(order, age)], Band.Of(order));
            }

            var year = agency.OnlyYear();
            Assert.All(totals, pair =>
                Assert.Equal(
                    pair.Value,
                    pair.Key.Item2.FertileAges.Sum(age => year.ByOrder[pair.Key.Item1 - 1].Births![Ages.IndexOf(age)]),
                    1e-9 * scale
                )
            );
            Assert.All(year.ByOrder.SelectMany(order => order.Births!), births => Assert.InRange(births, 0, total));
            Assert.All(Enumerable.Range(0, Ages.Count), age =>
                Assert.Equal(year.All.Births![age], year.ByOrder.Sum(order => order.Births![age]), 1e-9 * scale)
            );

            var spread = agency.NextFile(1);
            foreach (var ((order, age), births) in totals)
            {
                spread
                    .Add(Measure.Births, 2000, age, births, Band.Of(order))
                    .Add(Measure.Births, 2000, age, 1, Band.Unknown)
                    .Add(Measure.Births, 2000, Band.Unknown, 1, Band.Of(order));
            }

            Assert.Equal(
                total + (2 * totals.Count),
                spread.OnlyYear().ByOrder.Sum(order => order.TotalBirths!.Value),
                1e-9 * (scale + 100)
            );
        }
    }

    [Fact]
    public void A_normal_curve_is_recovered_from_its_groups_whatever_the_cohorts_sizes()
    {
        static double Women(int age) => 10_000 + (3_000 * Math.Sin(age * 1.3));
        var year = new Agency()
            .Add(Measure.Exposure, 2000, Singles, Women)
            .Add(Measure.Births, 2000, [new(12, 14), .. Agency.FiveYearGroups, new(50, 55)], age =>
                Women(age) * Agency.Rate(age + 0.5)
            )
            .OnlyYear();

        Gaps.AtMost(1e-5, "rates", Singles.Select(age => year.All.Rates![age.First] - Agency.Rate(age.First + 0.5)));
        Assert.Equal(Flag.AgesSplit, year.AllFlags);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(35)]
    public void An_open_group_of_women_reaches_as_far_as_its_size_says(int ages)
    {
        var year = new Agency()
            .Add(Measure.Births, 2000, Singles[3..38], _ => 50)
            .Add(Measure.MidYearPopulation, 2000, Agency.FiveYearGroups.SkipLast(1), _ => 1000)
            .Add(Measure.MidYearPopulation, 2000, Band.From(45), 1000 * ages)
            .OnlyYear();

        Assert.Equal(1.75, year.All.Tfr!.Value, 1e-6);
    }

    [Fact]
    public void Rates_of_groups_count_for_each_of_their_ages()
    {
        var agency = new Agency()
            .Add(Measure.Rate, 2000, Band.UpTo(19), 0.01)
            .Add(Measure.Rate, 2000, Band.From(45), 0.001);
        var year = Agency
            .FiveYearGroups.Skip(1)
            .SkipLast(1)
            .Aggregate(agency, (_, group) => agency.Add(Measure.Rate, 2000, group, 0.06))
            .OnlyYear();

        Assert.Equal(5 * (0.01 + 0.3 + 0.001), year.All.Tfr!.Value, 1e-12);
    }

    [Fact]
    public void Age_reached_keeps_the_total_the_mean_age_and_the_spread()
    {
        // The mean of the curve over a parallelogram has the variance of a triangular distribution, 1/6, more; over a
        // square, 1/12.
        static double Smeared(double age, double variance) =>
            1.8 * Math.Exp(-Math.Pow(age - 30, 2) / 2 / (25 + variance)) / Math.Sqrt(2 * Math.PI * (25 + variance));
        var year = new Agency()
            .Add(Measure.Rate, 2000, Singles, age => Smeared(age, 1.0 / 6), shape: Shape.AgeReached)
            .OnlyYear();

        Gaps.AtMost(
            1e-4,
            "rates",
            Singles[1..].Select(age => year.All.Rates![age.First] - Smeared(age.First + 0.5, 1.0 / 12))
        );
        Assert.Equal(30, year.All.Rates!.MeanAge!.Value, 0.005);
        Assert.Equal(Flag.LexisConverted, year.AllFlags);
    }

    [Theory]
    [InlineData("triangles")]
    [InlineData("age reached")]
    [InlineData("cohorts")]
    public void Each_cohort_gets_its_own_births_from_any_shape_that_tells_them_apart(string shape)
    {
        // Cohorts differ in size and level, which the mean of two squares would blur.
        static double Size(int cohort) => cohort % 2 == 0 ? 1000 : 1200;
        static double Level(int cohort) => cohort % 3 == 0 ? 0.04 : 0.05;
        static double Births(int cohort, int age) => age is >= 16 and <= 48 ? Size(cohort) * Level(cohort) / 2 : 0;
        var agency = new Agency();
        foreach (var year in Enumerable.Range(1960, 46))
        {
            agency.Add(Measure.Population, year, Singles, age => Size(year - age - 1));
            _ = shape switch
            {
                "triangles" => agency
                    .Add(Measure.Births, year, Singles, age => Births(year - age, age), shape: Shape.LowerTriangle)
                    .Add(Measure.Births, year, Singles, age => Births(year - age - 1, age), shape: Shape.UpperTriangle),
                "age reached" => agency.Add(
                    Measure.Births,
                    year,
                    Singles,
                    age => Births(year - age, age) + Births(year - age, age - 1),
                    shape: Shape.AgeReached
                ),
                _ => agency.Add(
                    Measure.Births,
                    year,
                    Singles,
                    age => 2 * Births(year - age, age),
                    shape: Shape.CohortAge
                ),
            };
        }

        var rates = agency.Prepare().Country.RatesByYear(null);

        Assert.All(Enumerable.Range(1950, 4), cohort =>
            Assert.Equal(33 * Level(cohort), CohortHistory.Observe(rates, cohort).Rates.Total, 1e-9)
        );
    }

    [Fact]
    public void A_backtest_sees_the_January_that_closes_its_base_year_and_nothing_later()
    {
        var agency = new Agency();
        foreach (var year in Enumerable.Range(2000, 4))
        {
            agency
                .Add(Measure.Births, year, Agency.FiveYearGroups, _ => 50)
                .Add(Measure.Population, year, Singles, _ => 1000);
        }

        var known = agency.Read().Until(2001);

        Assert.Equal(
            [2000, 2001],
            FertilityAnalysis.Prepare(known, Settings.Default.Options).Country.RatesByYear(null).Keys
        );
        Assert.Equal(
            (Measure.Population, 2002),
            known.Tables.Select(table => (table.Measure, table.Year)).Single(table => table.Year > 2001)
        );
    }

    [Fact]
    public void Births_at_an_age_with_no_women_fail_the_country()
    {
        var agency = new Agency()
            .Add(Measure.Births, 2000, Singles, _ => 5)
            .Add(Measure.MidYearPopulation, 2000, Singles, age => age == 31 ? 0 : 100);

        Assert.Contains(
            "age 31",
            Assert.Throws<BadCountryException>(() => agency.Prepare()).Message,
            StringComparison.Ordinal
        );
    }
}
