using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Tests.Demography;

/// <summary>The library's way in, on simulated populations: against closed forms, and against the command.</summary>
public sealed class AnalysisTests
{
    private static readonly double[] Tfrs = [0.8, 0.6, 0.3];

    [Fact]
    public void In_a_steady_population_every_measure_gives_the_same_births_per_woman()
    {
        const double Women = 100_000;
        var rates = Rates(1960, 2010);
        var population = Population.FromCounts(
            rates.Select(row => new BirthCount(row.Year, row.Age, Women * row.Rate, row.Order)),
            rates.Where(row => row.Order == 1).Select(row => new WomenCount(row.Year, row.Age, Women))
        );

        // This table counts person-years as the rebuilt parities do. The papers' lets no woman have two births at one
        // age.
        var analysis = new FertilityAnalysis(population, new AnalysisOptions { Convention = TableConvention.Hfd });

        Assert.Equal(Enumerable.Range(1960, 51), analysis.Years);
        Assert.Equal(1.7, analysis.Period("tfr", 2005).Value!.Value, 1e-9);
        Assert.Equal(0.3, analysis.Period("tfr", 2005, new BirthOrder(3, isOpen: true)).Value!.Value, 1e-9);
        Assert.Equal(1.7, analysis.Period("pf", 2000).Value!.Value, 0.01);
        Assert.Equal(["parity_rebuilt"], analysis.Period("pf", 2000).Flags);
        Assert.Equal(1.7, analysis.Cohort("ccf", 1950).Value!.Value, 1e-9);
        Assert.Equal(0.2, analysis.Cohort("childless", 1950).Value!.Value, 1e-9);

        // Schmertmann's prior pulls a schedule towards the shapes of real cohorts, and this one is made up.
        Assert.All(ProjectionMethods.BuiltIn.Where(method => method is not Schmertmann), method =>
            Assert.Equal(1.7, analysis.ProjectCohort("ccf", 1985, method: method.Name).Value!.Value, 0.01)
        );
        Assert.Equal(1.7, analysis.ProjectTfr(2020).Value!.Value, 0.01);
    }

    [Fact]
    public void What_the_data_cannot_give_has_no_value_and_says_so()
    {
        var analysis = new FertilityAnalysis(Population.FromRates(Rates(2000, 2005)));
        Estimate[] unsupported =
        [
            analysis.Period("pf", 2005),
            analysis.Period("tfr", 1999),
            analysis.Period("tfr", 2005, new BirthOrder(7)),
            analysis.Cohort("ccf", 1980),
            analysis.ProjectCohort("ccf", 1900),
            analysis.ProjectTfr(2010),
            analysis.ProjectTfr(2010, method: "freeze", baseYear: 1990),
        ];
        Assert.All(unsupported, estimate => Assert.Equal("no value missing_data", estimate.ToString()));
    }

    [Fact]
    public void A_name_that_is_not_declared_is_refused_with_those_that_are()
    {
        var analysis = new FertilityAnalysis(Population.FromRates(Rates(2000, 2005)));
        Assert.Contains(
            "tfr_ko",
            Assert.Throws<ArgumentException>(() => analysis.Period("ccf", 2005)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "stops",
            Assert.Throws<ArgumentException>(() => analysis.ProjectCohort("ccf", 1980, method: "stop")).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => analysis.ProjectTfr(2005));
    }

    [Theory]
    [InlineData("cell", "In 2001: There is no row for age 30, order 2")]
    [InlineData("age", "In 2001: There is no row for age 30, order 1")]
    [InlineData("order", "In 2001: There is no row for age 15, order 3")]
    [InlineData("first only", "cannot stand for all")]
    [InlineData("repeated", "repeats or overlaps")]
    [InlineData("from zero", "Orders count from 1")]
    [InlineData("not a number", "NaN at age 20, order 2")]
    [InlineData("zeros for unknown", "In 2001: There are no births at any age")]
    [InlineData("stray total", "In 2001: Age 15 has a row by order, but none of all orders")]
    [InlineData("per 1,000", "per 1,000")]
    [InlineData("none", "no rows")]
    public void Rows_that_are_not_whole_are_refused(string spoiling, string message)
    {
        var good = Rates(2000, 2002);
        var spoilt = spoiling switch
        {
            "cell" => good.Where(row => (row.Year, row.Age.First, row.Order) != (2001, 30, 2)),
            "age" => good.Where(row => (row.Year, row.Age.First) != (2001, 30)),
            "order" => good.Where(row => (row.Year, row.Order) != (2001, 3)),
            "first only" => good.Where(row => row.Order == 1),
            "repeated" => good.Append(good[40]),
            "from zero" => good.Select(row => row with { Order = row.Order - 1 }),
            "not a number" => good.Select(row => row == good[40] ? row with { Rate = double.NaN } : row),
            "zeros for unknown" => good.Select(row => row.Year == 2001 ? row with { Rate = 0 } : row),
            "stray total" => good.Append(new BirthRate(2001, 30, 0.1)),
            "per 1,000" => good.Select(row => row with { Rate = 1000 * row.Rate }),
            _ => [],
        };
        Assert.Contains(
            message,
            Assert.Throws<ArgumentException>(() => new FertilityAnalysis(Population.FromRates(spoilt))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Ages_that_stop_short_are_flagged()
    {
        var analysis = new FertilityAnalysis(Population.FromRates(Rates(2000, 2002).Where(row => row.Age.First < 33)));
        Assert.Contains("missing_data", analysis.Period("tfr", 2001).Flags);
        Assert.Contains(analysis.Warnings, warning =>
            warning.StartsWith("2001: There is no row at age 33", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Ages_that_stop_short_are_flagged_where_each_year_has_few_births()
    {
        var cells = (
            from year in Enumerable.Range(2000, 5)
            from age in Enumerable.Range(20, 30)
            select (year, age)
        ).ToList();
        var analysis = new FertilityAnalysis(
            Population.FromCounts(
                cells.Select(cell => new BirthCount(cell.year, cell.age, 9)),
                cells.Select(cell => new WomenCount(cell.year, cell.age, 150))
            )
        );
        Assert.Contains("missing_data", analysis.Period("tfr", 2001).Flags);
        Assert.Contains(analysis.Warnings, warning =>
            warning.StartsWith("There is no row at age 19", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_year_may_have_no_births_only_among_few_women()
    {
        static Population WithWomen(double women) =>
            Population.FromCounts(
                Enumerable.Range(15, 35).Select(age => new BirthCount(2000, age, 0)),
                Enumerable.Range(15, 35).Select(age => new WomenCount(2000, age, women))
            );
        Assert.Equal(0, new FertilityAnalysis(WithWomen(1)).Period("tfr", 2000).Value);
        Assert.Equal("births", Assert.Throws<ArgumentException>(() => WithWomen(1000)).ParamName);
    }

    [Fact]
    public void An_order_that_an_indicator_never_has_is_refused()
    {
        var analysis = new FertilityAnalysis(Population.FromRates(Rates(2000, 2005)));
        Assert.Equal("order", Assert.Throws<ArgumentException>(() => analysis.Period("gamma", 2005)).ParamName);
        Assert.Equal(
            "order",
            Assert.Throws<ArgumentException>(() => analysis.Cohort("childless", 1950, new BirthOrder(1))).ParamName
        );
    }

    [Fact]
    public void Options_that_cannot_work_are_refused_when_they_are_set()
    {
        TempoSettings[] windows = [new() { MaxAge = 20 }, new() { MaxAge = 60 }, new() { MinAges = [10] }];
        Assert.All(windows, tempo => Assert.Throws<ArgumentException>(() => new AnalysisOptions { Tempo = tempo }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new AnalysisOptions { Convention = (TableConvention)9 });
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1, false)]
    [InlineData(5, true)]
    [InlineData(5, false)]
    public void The_library_agrees_with_the_command(int groupWidth, bool hasParities)
    {
        using var folder = new TempFolder();
        var simulated = Row.Parse(
            File.ReadAllText(Fertility.Simulate(folder.Root, "--countries", "1", "--years", "1970-2009", "--noise"))
        );
        var cells = (
            from row in simulated
            group row by (
                Year: row.Integer("year"),
                First: row.Integer("age") / groupWidth * groupWidth,
                Parity: row["parity"][0] - '0'
            ) into cell
            select (
                cell.Key.Year,
                Age: new AgeGroup(cell.Key.First, cell.Key.First + groupWidth - 1),
                cell.Key.Parity,
                Births: cell.Sum(row => row.Number("births")!.Value),
                Women: cell.Sum(row => row.Number("exposure")!.Value)
            )
        ).ToList();
        var allWomen = cells
            .GroupBy(cell => (cell.Year, cell.Age))
            .ToDictionary(age => age.Key, age => age.Sum(cell => cell.Women));
        var lines =
            from cell in cells
            let age = groupWidth == 1 ? Values.Text(cell.Age.First) : Invariant($"{cell.Age.First}-{cell.Age.Last}")
            select Invariant(
                $"A,{cell.Year},{age},{cell.Parity + (hasParities ? 0 : 1)},{cell.Births},"
                    + $"{(hasParities ? cell.Women : allWomen[(cell.Year, cell.Age)])}\n"
            );
        var file = folder.Write(
            "input.csv",
            $"country,year,age,{(hasParities ? "parity" : "order")},births,exposure\n{string.Concat(lines)}"
        );
        Fertility.Run(file, folder["out"], SmallDatabase.LastBaseYear);

        var analysis = new FertilityAnalysis(
            Population.FromCounts(
                cells.Select(cell => new BirthCount(cell.Year, cell.Age, cell.Births, cell.Parity + 1)).Reverse(),
                hasParities
                    ? cells.Select(cell => new WomenCount(cell.Year, cell.Age, cell.Women, cell.Parity))
                    : allWomen.Select(age => new WomenCount(age.Key.Year, age.Key.Age, age.Value))
            )
        );

        var period = Fertility.Table(folder["out"], "period").FindAll(row => row.Integer("year") % 4 == 1);
        Assert.Contains(period, row => row["indicator"] == "pf" && row["value"] != "");
        Assert.All(period, row =>
            AssertSame(row, analysis.Period(row["indicator"], row.Integer("year"), OrderOf(row)))
        );

        var cohorts = Fertility
            .Table(folder["out"], "cohort")
            .FindAll(row => row["cohort"] is "1957" or "1985" && row["order"] is "all" or "2");
        Assert.Contains(cohorts, row => row["method"] == "best" && row["lower"] != "");
        Assert.All(cohorts, row =>
        {
            var estimate =
                row["method"] == "observed"
                    ? analysis.Cohort(row["indicator"], row.Integer("cohort"), OrderOf(row))
                    : analysis.ProjectCohort(row["indicator"], row.Integer("cohort"), OrderOf(row), row["method"]);
            AssertSame(row, estimate);
            AssertClose(row["lower"], estimate.Lower);
            AssertClose(row["upper"], estimate.Upper);
        });

        var ahead = Fertility
            .Table(folder["out"], "projection")
            .FindAll(row => row["indicator"] == "tfr" && row["year"] == "2019");
        Assert.Contains(ahead, row => row["method"] == "best");
        Assert.All(ahead, row => AssertSame(row, analysis.ProjectTfr(2019, OrderOf(row), row["method"])));
    }

    [Fact]
    public void The_default_options_are_the_commands()
    {
        IAnalysisOptions library = new AnalysisOptions(),
            command = Settings.Default.Options;
        Assert.True(library.Tempo.GivesSameAs(command.Tempo));
        Assert.Equal(
            (
                command.Convention,
                command.MinExposure,
                command.OpenParity,
                command.IntervalLevel,
                command.PoolYears,
                command.MortalitySex
            ),
            (
                library.Convention,
                library.MinExposure,
                library.OpenParity,
                library.IntervalLevel,
                library.PoolYears,
                library.MortalitySex
            )
        );
    }

    private static BirthOrder? OrderOf(Row row) => OrderLabel.Parse(row["order"]);

    private static void AssertSame(Row row, Estimate estimate)
    {
        AssertClose(row["value"], estimate.Value);
        Assert.Equal(row["flags"], string.Join(';', estimate.Flags));
    }

    private static void AssertClose(string cell, double? value)
    {
        Assert.Equal(cell == "", value is null);
        if (value is { } number)
        {
            Assert.Equal(Values.Number(cell), number, 1e-9 * Math.Max(1, Math.Abs(number)));
        }
    }

    /// <summary>
    /// The same in every year. Each order is a parabola over 19 ages, three years after the order before, that sums to
    /// its TFR.
    /// </summary>
    private static List<BirthRate> Rates(int firstYear, int lastYear) =>
        [
            .. from year in Enumerable.Range(firstYear, lastYear - firstYear + 1)
            from order in Enumerable.Range(1, Tfrs.Length)
            from age in Enumerable.Range(15, 35)
            let distance = age - 24 - (3 * order)
            select new BirthRate(year, age, Tfrs[order - 1] * Math.Max(0, 100 - (distance * distance)) / 1330, order),
        ];
}
