using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Sources;

namespace FertilityPipeline.Tests.Engine;

/// <summary>The data are simulated, but for the two tests that name their real files.</summary>
public sealed class NowcastTests : IDisposable
{
    /// <summary>In every annual year.</summary>
    private const double Tfr = 1.5;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Births_follow_the_months_and_the_tfr_allows_for_the_women(bool hasWomen)
    {
        // The rates fall to 0.95 and then 0.9 of their level. 2020 has a leap day, among the months that are counted.
        var rows = Run(Annual(2000, 2018, hasWomen), Monthly(2014, 2020, lastMonth: 6));
        Assert.Equal(
            ["2019 12 births", "2019 12 tfr", "2020 6 births", "2020 6 tfr"],
            rows.Select(row => $"{row.Year} {row["months"]} {row.Indicator}")
        );
        Assert.Equal(
            [0.95 * Births(2019), 0.95 * 1.5, 0.9 * Births(2020), 0.9 * 1.5],
            rows.Select(row => row.Value!.Value),
            (x, y) => Math.Abs((y / x) - 1) < 1e-4
        );
        Assert.Equal(
            ["", "women_derived", "partial_year", "partial_year;women_derived"],
            rows.Select(row => row["flags"])
        );
        Assert.All(rows, row => Assert.True(row.Number("lower") < row.Value && row.Value < row.Number("upper")));
    }

    [Fact]
    public void Months_whose_coverage_halves_are_flagged_in_the_years_after_that_too() =>
        Assert.Equal(
            [true, true, true, true],
            Run(Annual(2000, 2018), Monthly(2014, 2020, lastMonth: 6, (year, _) => year > 2018 ? 0.5 : 1))
                .Select(row => row.Flags.Contains("implausible"))
        );

    [Fact]
    public void Months_long_after_the_annual_data_are_flagged() =>
        Assert.Equal(
            [false, false, true, true],
            Run(Annual(1990, 1997), Monthly(2017, 2018, lastMonth: 12)).Select(row => row.Flags.Contains("implausible"))
        );

    [Theory]
    [InlineData("all")]
    [InlineData("last")]
    public void Later_births_without_women_do_not_take_the_last_base_year(string baseYears)
    {
        var later = _folder.Write(
            "later.csv",
            "country,year,age,births\n"
                + string.Concat(
                    Enumerable.Range(12, 44).Select(age => Invariant($"X,2019,{age},{RateAt(age) * Women(2019):F0}\n"))
                )
        );
        Fertility.Run(Annual(2000, 2018), _folder["out"], later, "--set", $"projection.base_years={baseYears}");
        var frozen = Fertility
            .Table(_folder["out"], "projection", "--indicators", "tfr")
            .First(row => row["method"] == "freeze");
        Assert.Equal(("2018", 2019), (frozen["base_year"], frozen.Year));
        Assert.Equal(Tfr, frozen.Value!.Value, 1e-6);
        Assert.Contains(Fertility.Table(_folder["out"], "cohort"), row => row["base_year"] == "2018");
    }

    [Fact]
    public void A_revision_names_the_months_that_were_added()
    {
        Run(Annual(2000, 2018), Monthly(2014, 2019, lastMonth: 12));
        Run(Annual(2000, 2018), Monthly(2014, 2020, lastMonth: 6));
        Fertility.Call(["diff", "previous", "--out", _folder["out"]]).WithStatus(0);

        var cause = Assert.Single(Fertility.Table(_folder["out"], "revision_causes"));
        Assert.Equal("years", cause["cause"]);
        Assert.EndsWith("monthly births of 2020.", cause["description"], StringComparison.Ordinal);
    }

    [Fact]
    public void Best_starts_from_the_nowcast_in_the_last_base_year_alone()
    {
        var tfr = Run(Annual(2000, 2018), Monthly(2014, 2020, lastMonth: 6)).FindAll(row => row.Indicator == "tfr");
        var ahead = Fertility.Table(_folder["out"], "projection", "--indicators", "tfr").ToLookup(row => row["method"]);
        Assert.Equal(
            [tfr[0].Value!.Value, tfr[1].Value!.Value, tfr[1].Value!.Value],
            ahead["best"].Take(3).Select(row => row.Value!.Value),
            (x, y) => Math.Abs(x - y) < 1e-6
        );
        Assert.Equal(tfr[1].Number("lower")!.Value, ahead["best"].ElementAt(1).Number("lower")!.Value, 1e-9);
        Assert.All(ahead["damped_trend"], row => Assert.Equal(1.5, row.Value!.Value, 1e-6));
        Assert.All(Fertility.Table(_folder["out"], "cohort", "--indicators", "ccf"), row =>
            Assert.Equal((row["method"], row["base_year"]) is ("best", "2018"), row.Flags.Contains("nowcast"))
        );
    }

    [Theory]
    [InlineData(0.5, "6", "implausible;partial_year", true)]
    [InlineData(0.78, "6", "implausible;partial_year", true)]
    [InlineData(0.95, "6", "partial_year", false)]
    [InlineData(0, "5", "partial_year", false)]
    public void A_last_month_that_is_half_counted_is_flagged_and_one_of_zero_is_not_counted(
        double share,
        string months,
        string flags,
        bool warns
    )
    {
        var last = Run(
            Annual(2000, 2018),
            Monthly(2014, 2019, 6, (year, month) => (year, month) == (2019, 6) ? share : 1)
        )[0];
        Assert.Equal((months, flags), (last["months"], last["flags"]));
        Assert.Equal(warns, Fertility.Table(_folder["out"], "quality").Exists(row => row["check"] == "nowcast"));
        Assert.Equal(
            !warns,
            Fertility.Table(_folder["out"], "projection").Exists(row => row.Flags.Contains("nowcast"))
        );
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(0.85, true)]
    [InlineData(0.5, true)]
    public void Without_a_year_in_common_only_a_leap_from_the_annual_births_is_flagged(double share, bool isFlagged)
    {
        var tfr = Run(Annual(2000, 2018), Monthly(2019, 2019, 12, (_, _) => share))[1];
        Assert.Equal(share * 0.95 * 1.5, tfr.Value!.Value, 1e-6);
        Assert.Equal(isFlagged, tfr.Flags.Contains("implausible"));
        Assert.Contains("months_unchecked", tfr.Flags);
        Assert.Contains(
            "Add the months of the last annual year",
            Fertility.Csv(_folder["out"], "quality"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Months_of_another_population_are_flagged_and_months_without_a_whole_year_give_no_value()
    {
        Assert.All(Run(Annual(2000, 2018), Monthly(2014, 2019, 12, (_, _) => 0.8)), row =>
            Assert.Contains("implausible", row.Flags)
        );
        Assert.Equal(
            [(null, "missing_data;partial_year"), (null, "missing_data;partial_year")],
            Run(Annual(2000, 2018), Monthly(2019, 2019, 6)).Select(row => (row.Value, row["flags"]))
        );
        Assert.Contains("There is no nowcast", Fertility.Csv(_folder["out"], "quality"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(15)]
    public void No_later_month_reaches_a_backtest(int known)
    {
        List<string> Projections(int changedAfter)
        {
            var months = Monthly(1995, 2018, 12, (year, month) =>
                (12 * (year - 2006)) + month > changedAfter ? 1.01 : 1
            );
            string[] options = ["--set", $"backtest.months={known}", "--set", "projection.base_years=[2005]"];
            Fertility.Call(["backtest", Annual(1980, 2018), months, "--out", _folder["out"], .. options]).WithStatus(0);
            return
            [
                .. Fertility
                    .Table(_folder["out"], "backtest_cases")
                    .Concat(Fertility.Table(_folder["out"], "period_cases", "--stage", "hindcast"))
                    .Select(row => row.Without("observed")),
            ];
        }

        var unchanged = Projections(changedAfter: int.MaxValue);
        Assert.Equal(unchanged, Projections(changedAfter: known));
        Assert.Equal(known > 0, !unchanged.SequenceEqual(Projections(changedAfter: known - 1)));
    }

    [Fact]
    public void Swedens_year_after_its_annual_files_is_what_was_published_later()
    {
        var rows = Run(
                Repository.Shared("data/hfd-nordic-2023"),
                Repository.Shared("data/monthly/stff.csv"),
                "--countries",
                "SWE",
                "--set",
                "projection.base_years=last"
            )
            .FindAll(row => row.Year == 2023);
        var published = RecentHfd.Rates().Where(cell => cell.Key is ("SWE", 2023, _)).Sum(cell => cell.Value);
        Assert.Equal(100_051, rows[0].Value);
        Assert.InRange(published, rows[1].Number("lower")!.Value, rows[1].Number("upper")!.Value);
    }

    /// <summary>A separate prototype gave errors of 1.70, 1.08 and 0.50%.</summary>
    [Theory]
    [InlineData(3, 1.70)]
    [InlineData(6, 1.08)]
    [InlineData(9, 0.50)]
    public void In_the_short_term_fluctuations_a_part_of_a_year_foretells_its_births(int months, double percent)
    {
        // A country's months are kept only beside some annual data.
        var stff = Repository.Shared("data/monthly/stff.csv");
        var standIns =
            from code in File.ReadLines(stff).Skip(1).Select(line => line.Split(',')[0]).Distinct()
            from age in Enumerable.Range(15, 35)
            select $"{code},1999,{age},0.05\n";
        var annual = _folder.Write("annual.csv", "country,year,age,rate\n" + string.Concat(standIns));
        var countries = SourceReader.Read([new Source(annual), new Source(stff)], new SourceFilter()).Countries;
        var cases = (
            from country in countries
            let dated = country.Months.Where(count => count.Month <= 12).ToList()
            let whole = new MonthlySeries(dated)
            from year in Enumerable.Range(2006, 18)
            where whole.Total(year) is not null && whole.Total(year - 1) is not null
            let then = new MonthlySeries(dated.Where(count => (count.Year, count.Month).CompareTo((year, months)) <= 0))
            select (Estimate: then.Estimate(year)!.Value, Observed: whole.Total(year)!.Value)
        ).ToList();
        Assert.Equal(
            percent,
            cases.Average(each => 100 * Math.Abs(Math.Log(each.Estimate.Births / each.Observed))),
            0.01
        );
        var covered = cases.Count(each =>
            LogErrors.Around(each.Estimate.Births, each.Estimate.Error, 0.9)!.Value.Contains(each.Observed)
        );
        Assert.InRange((double)covered / cases.Count, 0.85, 0.95);
    }

    /// <summary>Of each age. Every cohort shrinks by 1% a year.</summary>
    private static double Women(int year) => 100_000 * Math.Pow(0.99, year - 2000);

    private static double Births(int year) => Tfr * Women(year);

    /// <summary>
    /// A parabola from 15 to 49, whose heights add up to 7,770. A flat one would be flagged for its cliffs.
    /// </summary>
    private static double RateAt(int age) => Tfr * Math.Max(0, (age - 14) * (50 - age)) / 7770;

    private string Annual(int first, int last, bool hasWomen = true) =>
        _folder.Write(
            "annual.csv",
            $"country,year,age,{(hasWomen ? "births,exposure" : "rate")}\n"
                + string.Concat(
                    from year in Enumerable.Range(first, last - first + 1)
                    from age in Enumerable.Range(12, 44)
                    let rate = RateAt(age)
                    let values = hasWomen
                        ? Invariant($"{rate * Women(year):F6},{Women(year):F6}")
                        : Invariant($"{rate}")
                    select Invariant($"X,{year},{age},{values}\n")
                )
        );

    /// <summary>The days from May to August have a fifth more births than the others.</summary>
    private string Monthly(int first, int last, int lastMonth, Func<int, int, double>? factor = null)
    {
        static double Weight(int year, int month) =>
            DateTime.DaysInMonth(year, month) * (month is >= 5 and <= 8 ? 1.2 : 1);
        return _folder.Write(
            "monthly.csv",
            "country,year,month,births\n"
                + string.Concat(
                    from year in Enumerable.Range(first, last - first + 1)
                    from month in Enumerable.Range(1, year == last ? lastMonth : 12)
                    let share = Weight(year, month) / Enumerable.Range(1, 12).Sum(other => Weight(year, other))
                    let level = 1 - (0.05 * Math.Max(0, year - 2018))
                    select Invariant(
                        $"X,{year},{month},{Births(year) * level * share * (factor?.Invoke(year, month) ?? 1):F4}\n"
                    )
                )
        );
    }

    private List<Row> Run(string annual, string monthly, params string[] options)
    {
        Fertility.Run(annual, _folder["out"], [monthly, .. options]);
        return Fertility.Table(_folder["out"], "nowcast");
    }
}
