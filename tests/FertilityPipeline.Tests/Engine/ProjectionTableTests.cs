namespace FertilityPipeline.Tests.Engine;

public sealed class ProjectionTableTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Continuing_postponement_foretells_a_country_that_follows_the_model()
    {
        var input = Fertility.Simulate(_folder["input"], "--years", "1980-2019");
        Fertility.Run(input, _folder["whole"], "--indicators", "tfr");
        var later = Fertility
            .Table(_folder["whole"], "period")
            .ToDictionary(row => (row.Country, row.Year, row.Order), row => row.Value!.Value);
        var rows = Project(input, "--years", "-1999")
            .FindAll(row => row["method"] == "continues" && row is { Indicator: "tfr", Order: not "all" });
        Assert.Equal(3 * 20 * 5, rows.Count);
        Assert.All(rows, row => Assert.Equal(later[(row.Country, row.Year, row.Order)], row.Value!.Value, 0.002));
    }

    [Theory]
    [InlineData("freeze", 1e-12)]
    [InlineData("extrapolate", 1e-12)]
    [InlineData("best", 1e-12)]
    [InlineData("damped_trend", 1e-12)]
    [InlineData("de_beer", 1e-12)]
    [InlineData("schmertmann", 1e-12)]
    [InlineData("stops", 0.01)]
    [InlineData("own", 0.01)]
    public void Read_along_a_cohort_the_rates_give_its_completed_fertility(string method, double tolerance)
    {
        var input = Fertility.Simulate(_folder["input"], "--countries", "1", "--years", "1985-1999");
        var future = Project(input, "--set", "scenarios.own.gamma=0.1", "--set", "table.convention=hfd")
            .Where(row => row["method"] == method && row is { Indicator: "rate", Order: "all" });
        var rates = future
            .Select(row => (Row: row, Rate: row.Value))
            .Concat(
                Fertility
                    .Table(_folder["out"], "schedules")
                    .Where(row => row.Order == "all")
                    .Select(row => (Row: row, Rate: row.Number("rate")))
            );
        var born = rates
            .Where(cell => cell.Row.Integer("age") < 40 && cell.Row.Year - cell.Row.Integer("age") is 1975 or 1976)
            .Sum(cell => cell.Rate!.Value / 2);
        var cohort = Fertility
            .Table(_folder["out"], "cohort", "--indicators", "ccf40")
            .Single(row => (row["cohort"], row["method"], row.Order) == ("1975", method, "all"));
        Assert.Equal(cohort.Value!.Value, born, tolerance);
    }

    [Fact]
    public void A_scenario_keeps_a_name_that_a_later_method_took()
    {
        var input = Fertility.Simulate(_folder["input"], "--countries", "1", "--years", "1985-1999");
        var rows = Project(input, "--set", "scenarios.own.gamma=0.1", "--set", "scenarios.de_beer.gamma=0.1");
        List<double?> ValuesOf(string method) =>
            [.. rows.Where(row => row["method"] == method).Select(row => row.Value)];

        Assert.NotEmpty(ValuesOf("own"));
        Assert.Equal(ValuesOf("own"), ValuesOf("de_beer"));
        var explained = Fertility.Call(
            "explain",
            "--out",
            _folder["out"],
            "--country",
            rows[0].Country,
            "--indicator",
            "ccf",
            "--cohort",
            Invariant($"{rows[0].Integer("base_year") - 30}"),
            "--method",
            "de_beer"
        );
        Assert.Contains("scenarios.de_beer.gamma", explained.WithStatus(0).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_projected_TFR_that_no_population_could_have_is_flagged_with_a_warning()
    {
        var rates =
            from year in Enumerable.Range(2000, 10)
            from age in Enumerable.Range(15, 35)
            select Invariant($"X,{year},{age},{0.04 - (0.0035 * (year - 2000)):F4}\n");
        var input = _folder.Write("falling.csv", "country,year,age,rate\n" + string.Concat(rates));
        var tooLow = Project(input).Where(row => row is { Indicator: "tfr", Value: < 0.1 }).ToList();
        var warning = Fertility.Table(_folder["out"], "quality").Where(row => row["check"] == "implausible_figure");

        Assert.NotEmpty(tooLow);
        Assert.All(tooLow, row => Assert.Contains("implausible", row.Flags));
        Assert.Contains(warning, row =>
            tooLow.Exists(low =>
                row["message"].Contains($"tfr for {low.Year} ({low["method"]})", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void Births_are_the_rates_times_the_women_of_later_years()
    {
        string Rows(int first, int years, string births, int women) =>
            string.Concat(
                from year in Enumerable.Range(first, years)
                from age in Enumerable.Range(15, 35)
                select $"X,{year},{age},{births},{women}\n"
            );
        var input = _folder.Write(
            "input.csv",
            "country,year,age,births,exposure\n" + Rows(1990, 10, "50", 1000) + Rows(2000, 2, "", 3000)
        );
        var totals = Project(input).Where(row => row.Indicator == "births" && row["age"] == "").ToList();
        Assert.Equal(
            from method in "best damped_trend de_beer extrapolate freeze schmertmann".Split(' ')
            from year in Enumerable.Range(2000, 2)
            select $"{method} {year}",
            totals.Select(row => $"{row["method"]} {row.Year}")
        );

        // Schmertmann's prior does not let a flat schedule stay.
        Assert.All(totals.Where(row => row["method"] != "schmertmann"), row =>
            Assert.Equal(35 * 150, row.Value!.Value, 1e-9)
        );
        Assert.All(totals, row =>
            Assert.Equal(row["method"] is "best" or "damped_trend", row.Flags.Contains("no_parity_data"))
        );
    }

    [Fact]
    public void Populations_on_1_January_give_births_too()
    {
        static string Rows(int first, int last, Func<int, string> cells) =>
            string.Concat(
                from year in Enumerable.Range(first, last - first + 1)
                from age in Enumerable.Range(15, 35)
                select $"X,{year},{age},{cells(year)}\n"
            );
        _folder.Write("input/past.csv", "country,year,age,births,exposure\n" + Rows(1998, 1999, _ => "50,1000"));
        _folder.Write(
            "input/future.csv",
            "country,year,age,population\n" + Rows(2000, 2002, year => $"{1000 * (year - 1999)}")
        );
        var totals = Project(_folder["input"]).Where(row => row.Indicator == "births" && row["age"] == "");
        Assert.Equal(
            [(2000, 35 * 75.0), (2001, 35 * 125.0)],
            totals.Select(row => (row.Year, Math.Round(row.Value!.Value, 6)))
        );
    }

    [Theory]
    [InlineData("population", 1, 1, "2000 3500, 2001 7000")]
    [InlineData("mid_year_population", 5, 1, "2000 1750, 2001 5250, 2002 8750")]
    [InlineData("population", 1, 1000, "2000 3500, 2001 7000")]
    public void Later_women_may_be_a_population_in_groups_or_with_a_correction(
        string column,
        int width,
        int unit,
        string births
    )
    {
        // The rate is 0.05 at 35 ages. Each age has 1,000 women until 2000, then 3,000 and 5,000.
        _folder.Write(
            "births.csv",
            "country,year,age,births\n"
                + string.Concat(
                    from year in Enumerable.Range(1995, 5)
                    from age in Enumerable.Range(15, 35)
                    select $"X,{year},{age},50\n"
                )
        );
        _folder.Write(
            "women.csv",
            $"country,year,age,{column}\n"
                + string.Concat(
                    from year in Enumerable.Range(1995, 8)
                    from ages in Enumerable.Range(15, 35).Chunk(width)
                    select $"X,{year},{string.Join('-', new[] { ages[0], ages[^1] }.Distinct())},"
                        + $"{width * (1000 + (2000 * Math.Max(0, year - 2000))) / (year > 2000 ? unit : 1)}\n"
                )
        );
        var correction =
            unit == 1
                ? ""
                : $"countries: {{X: {{corrections: [{{year: 2001-2002, of: population, multiply: "
                    + $"{unit}, reason: In thousands}}]}}}}";
        var totals = Project(_folder.Write("pipeline.yaml", $"sources: [births.csv, women.csv]\n{correction}"))
            .FindAll(row => row.Indicator == "births" && row["age"] == "" && row["method"] == "freeze");
        Assert.Equal(births, string.Join(", ", totals.Select(row => Invariant($"{row.Year} {row.Value:0}"))));
        Assert.All(totals, row => Assert.Equal(unit > 1, row.Flags.Contains("corrected")));
    }

    [Theory]
    [InlineData("population", 1, 2014)]
    [InlineData("mid_year_population", 1, 2015)]
    [InlineData("mid_year_population", 5, 2015)]
    public void Girls_give_the_women_of_later_years_until_the_user_gives_them(string column, int width, int lastYear)
    {
        // Each cohort is born 1% smaller than the one before, and loses 2% at each age: a stable population.
        static double Women(double year, int age) => 10_000 * Math.Pow(0.99, year - age - 2000) * Math.Pow(0.98, age);
        double Exposure(int year, int age) =>
            column == "population" ? (Women(year, age) + Women(year + 1, age)) / 2 : Women(year, age);
        static string Rows(int first, int last, IEnumerable<int[]> groups, Func<int, int, double> value) =>
            string.Concat(
                from year in Enumerable.Range(first, last - first + 1)
                from ages in groups
                select Invariant(
                    $"X,{year},{string.Join('-', new[] { ages[0], ages[^1] }.Distinct())},"
                        + $"{ages.Sum(age => value(year, age)):F6}\n"
                )
            );
        var fertile = Enumerable.Range(15, 35).Chunk(1).ToList();
        _folder.Write("input/rates.csv", "country,year,age,rate\n" + Rows(1995, 1999, fertile, (_, _) => 0.05));
        _folder.Write(
            "input/women.csv",
            $"country,year,age,{column}\n"
                + Rows(1995, 2000, Enumerable.Range(0, 70).Chunk(width), (year, age) => Women(year, age))
        );
        _folder.Write("input/own.csv", "country,year,age,exposure\n" + Rows(2005, 2005, fertile, (_, _) => 1000));

        var totals = Project(_folder["input"])
            .FindAll(row => row.Indicator == "births" && row["age"] == "" && row["method"] == "freeze");
        Assert.Equal(Enumerable.Range(2000, lastYear - 1999), totals.Select(row => row.Year));
        foreach (var row in totals)
        {
            var expected = row.Year == 2005 ? 1750 : fertile.Sum(age => 0.05 * Exposure(row.Year, age[0]));
            var isGiven = row.Year == 2005 || (row.Year == 2000 && column != "population");
            Assert.Equal(1, row.Value!.Value / expected, width == 1 ? 1e-8 : 1e-3);
            Assert.Equal(!isGiven, row.Flags.Contains("women_derived"));
        }
    }

    [Theory]
    [InlineData("projection.base_years=all", "1991")]
    [InlineData("projection.rival_base_years=all", "1989 1990 1991")]
    [InlineData("projection.base_years=[1989,1990]", "1989 1990")]
    public void The_rivals_complete_cohorts_from_the_last_year_unless_more_are_asked_for(string setting, string years)
    {
        var input = Fertility.Simulate(_folder["input"], "--countries", "1", "--years", "1980-1991");
        Fertility.Run(input, _folder["out"], "--indicators", "ccf", "--set", setting);
        var rows = Fertility
            .Table(_folder["out"], "cohort")
            .Where(row => !row.Flags.Contains("short_series"))
            .ToLookup(row => row["method"], row => row["base_year"]);
        Assert.Equal(years.Split(' '), rows["damped_trend"].Distinct().Order());
        Assert.Equal(years.Split(' '), rows["de_beer"].Distinct().Order());
        Assert.Equal(years.Split(' '), rows["schmertmann"].Distinct().Order());
    }

    [Fact]
    public void Best_does_not_look_across_a_break()
    {
        Fertility.Simulate(_folder["input"], "--countries", "1", "--years", "1980-1999");
        var pipeline = _folder.Write(
            "pipeline.yaml",
            "sources: [input/simulated.csv]\ncountries: {simulated-1: {breaks: [{year: 1991, reason: Simulated}]}}"
        );
        Assert.DoesNotContain(Project(pipeline), row => row["method"] == "best");
        var rows = Fertility.Table(_folder["out"], "cohort").FindAll(row => row["method"] == "best");
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.True(row.Value is null && row.Flags.Contains("short_series")));
    }

    private List<Row> Project(string source, params string[] options)
    {
        Fertility.Run(source, _folder["out"], [.. SmallDatabase.LastBaseYear, .. options]);
        return Fertility.Table(_folder["out"], "projection");
    }
}
