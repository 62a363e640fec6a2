using System.Globalization;

namespace FertilityPipeline.Tests.Engine;

/// <summary>The published figures of simulated countries, whose answers are known.</summary>
public sealed class FigureTests : IDisposable
{
    private readonly SmallDatabase _database = new();

    public void Dispose() => _database.Dispose();

    [Fact]
    public void The_known_pace_and_quantum_of_simulated_countries_are_recovered()
    {
        var folder = _database.Folder;
        Fertility.Run(
            Fertility.Simulate(folder["simulated"], "--years", "1980-2019"),
            _database.Out,
            "--indicators",
            "gamma,delta,pf,patfr"
        );
        var ours = _database
            .Table("period")
            .ToDictionary(row => (row.Country, row.Year, row.Indicator, row.Order), row => row.Value!.Value);
        var truth = Row.Parse(File.ReadAllText(folder["simulated/truth.csv"])).ToLookup(row => row.Indicator);
        IEnumerable<double> Errors(string indicator, string of) =>
            truth[of].Select(row => ours[(row.Country, row.Year, indicator, row.Order)] - row.Value!.Value);

        // Whole years of age make the moments of a bell slightly inexact.
        Assert.All(["gamma", "delta", "pf"], indicator => Gaps.AtMost(1e-4, indicator, Errors(indicator, indicator)));
        Assert.True(Errors("patfr", "pf").Max(Math.Abs) > 0.02);
    }

    [Fact]
    public void Where_nothing_changes_every_method_gives_a_cohort_the_periods_fertility()
    {
        // First births at 20 to half the women, and second births at 30 to half of those.
        string Cells(int year, int age) =>
            string.Concat(
                from parity in Enumerable.Range(0, 3)
                let women = age switch
                {
                    < 20 => new[] { 1000.0, 0, 0 },
                    20 => [750, 250, 0],
                    < 30 => [500, 500, 0],
                    30 => [500, 375, 125],
                    _ => [500, 250, 250],
                }
                select Invariant(
                    $"X,{year},{age},{parity},{((age, parity) switch { (20, 0) => 500, (30, 1) => 250, _ => 0 })},"
                        + $"{women[parity]}\n"
                )
            );
        File.WriteAllText(
            _database.Input,
            "country,year,age,parity,births,exposure\n"
                + string.Concat(
                    from year in Enumerable.Range(1960, 41)
                    from age in Enumerable.Range(15, 35)
                    select Cells(year, age)
                )
        );
        _database.Run("--set", "table.convention=hfd");

        (string, string, double)[] expected =
        [
            ("ccf", "all", 0.75),
            ("ccf", "1", 0.5),
            ("ccf40", "2", 0.25),
            ("childless", "all", 0.5),
            ("ppr", "2", 0.5),
            ("parity_share", "2+", 0.25),
            ("mab", "all", 20.5 + (10 / 3.0)),
        ];
        var cohorts = _database
            .Table("cohort")
            .Where(row => row["method"] is "observed" or "freeze")
            .ToLookup(row => (row.Indicator, row.Order));
        Assert.All(expected, figure =>
            Gaps.AtMost(
                1e-12,
                figure.Item1,
                cohorts[(figure.Item1, figure.Item2)].Select(row => row.Value - figure.Item3 ?? double.NaN)
            )
        );
        Gaps.AtMost(
            1e-12,
            "period",
            _database
                .Table("period", "--indicators", "tfr,patfr")
                .Where(row => row.Order == "all")
                .Select(row => row.Value - 0.75 ?? double.NaN)
        );

        // Births at one age have no spread, so there is no adjustment, and nothing may pretend to one.
        Assert.All(_database.Table("period", "--indicators", "pf").Where(row => row.Order == "all"), row =>
            Assert.True(row.Value is null && row.Flags.Contains("short_series"))
        );
    }

    [Fact]
    public void A_users_scenario_is_stops_at_zero_and_continues_at_the_base_years_pace()
    {
        _database.Run("--countries", "A");
        string Paces(string indicator)
        {
            var rows = _database.Table("period", "--indicators", indicator).Where(row => row.Year == 2001);
            return $"[{string.Join(',', rows.Select(row => row["value"]))}]";
        }

        _database.Run(
            "--countries",
            "A",
            "--set",
            "scenarios.zero.gamma=0",
            "--set",
            $"scenarios.same.gamma={Paces("gamma")}",
            "--set",
            $"scenarios.same.delta={Paces("delta")}"
        );
        var methods = _database
            .Table("cohort", "--indicators", "ccf,ccf40,mab")
            .ToLookup(row => row["method"], row => row.Value);

        Assert.Equal(methods["stops"], methods["zero"]);
        Assert.Equal(methods["continues"], methods["same"]);
        Assert.NotEqual(methods["stops"], methods["continues"]);
    }

    [Fact]
    public void A_cohort_goes_on_from_its_observed_childlessness_by_the_adjusted_intensities()
    {
        _database.Run("--countries", "A");
        var input = Row.Parse(File.ReadAllText(_database.Input))
            .Where(row => row is { Country: "A", Year: 2001 })
            .ToLookup(row => row.Integer("age"), row => row.Number("exposure")!.Value);
        var adjusted = _database
            .Table("schedules")
            .Where(row => row is { Year: 2001, Order: "1" })
            .ToDictionary(row => row.Integer("age"), row => row.Number("intensity_adjusted")!.Value);
        double Childless(int age) =>
            input[age].First()
            / input[age].Sum()
            * Math.Exp((adjusted[age] / 2) - adjusted.Where(cell => cell.Key >= age).Sum(cell => cell.Value));
        Gaps.AtMost(
            1e-12,
            "Result 7",
            _database
                .Table("cohort", "--indicators", "childless")
                .Where(row => row["method"] is "stops" or "continues")
                .Select(row => row.Value - Childless(2001 - row.Integer("cohort")) ?? double.NaN)
        );
    }

    [Fact]
    public void A_break_splits_one_countrys_series_and_a_gap_has_no_rows()
    {
        _database.Edit("B,1995,", _ => null);
        var pipeline = _database.Folder.Write(
            "pipeline.yaml",
            "sources: [input.csv]\ncountries:\n  A: {breaks: [{year: 1998, reason: New register}]}"
        );
        Fertility.Run(pipeline, _database.Out, SmallDatabase.LastBaseYear);
        var period = _database.Table("period");

        Assert.Equal(
            ["A 1990-1997 converged", "A 1998-2001 short_series", "B 1990-2001 converged"],
            _database
                .Table("convergence")
                .Select(row => $"{row.Country} {row["from_year"]}-{row["to_year"]} {row["status"]}")
                .Distinct()
        );
        Assert.DoesNotContain(period, row => row is { Country: "B", Year: 1995 });
        Assert.All(period.Where(row => row.Indicator == "pf"), row =>
            Assert.Equal(
                row is { Country: "A", Year: >= 1998 },
                row.Value is null && row.Flags.Contains("short_series")
            )
        );
        Assert.All(period.Where(row => row is { Indicator: "gamma", Country: "B" }), row =>
            Assert.Equal(row.Year >= 1997, row.Flags.Contains("end_of_series"))
        );
        Assert.Contains(_database.Table("quality"), row =>
            row["message"].Contains("New register", StringComparison.Ordinal)
        );
        Assert.Contains(_database.Table("quality"), row => row.Country == "B" && row["check"] == "missing_years");

        Fertility.Run(
            _database.Input,
            _database.Folder["early"],
            "--years",
            "1990-1997",
            "--indicators",
            "gamma",
            "--countries",
            "A"
        );
        Assert.Equal(
            Fertility.Table(_database.Folder["early"], "period").Select(row => row.Value),
            period.Where(row => row is { Indicator: "gamma", Country: "A", Year: < 1998 }).Select(row => row.Value)
        );
    }

    [Fact]
    public void A_series_that_does_not_converge_nulls_what_depends_on_it_and_nothing_else()
    {
        Fertility.Run(
            Hfd2014.Input,
            _database.Out,
            [
                "--countries",
                "SWE,BGR,LTU",
                "--nvr",
                "3",
                "--set",
                "adjustment.solver=plain",
                .. SmallDatabase.LastBaseYear,
            ]
        );
        var failed = _database
            .Table("convergence")
            .Where(row => row["status"] == "not_converged")
            .ToLookup(row => row.Country, row => row.Order);
        Assert.NotEmpty(failed);
        foreach (var row in _database.Table("period", "--indicators", "gamma,tfr_ko,pf,patfr,tfr"))
        {
            var depends = failed[row.Country]
                .Any(order =>
                    row.Indicator switch
                    {
                        "gamma" or "tfr_ko" => row.Order == order || row.Order == "all",
                        "pf" => string.CompareOrdinal(row.Order, order) >= 0,
                        _ => false,
                    }
                );
            Assert.Equal((depends, depends), (row.Value is null, row.Flags.Contains("not_converged")));
        }

        Assert.All(_database.Table("cohort").Concat(_database.Table("period")).Where(row => row.Value is null), row =>
            Assert.NotEmpty(row.Flags.Except(["end_of_series"]))
        );
    }

    [Fact]
    public void Births_to_too_few_women_count_as_no_intensity_with_a_note()
    {
        _database.Edit("A,1995,30,3,", _ => "A,1995,30,3,2,4.9");
        _database.Run("--countries", "A");
        var cell = _database.Table("schedules").Single(row => row is { Year: 1995, Order: "4" } && row["age"] == "30");
        Assert.True(cell.Number("intensity") == 0 && cell.Number("rate") > 0);
        Assert.Contains(_database.Table("quality"), row => row["year"] == "1995" && row["check"] == "small_exposure");
    }

    [Fact]
    public void An_open_parity_gives_what_an_input_pooled_there_gives()
    {
        using var pooled = new SmallDatabase();
        File.WriteAllLines(
            pooled.Input,
            Row.Parse(File.ReadAllText(pooled.Input))
                .GroupBy(row =>
                    $"{row.Country},{row["year"]},{row["age"]},{(row["parity"] is "0" or "1" ? row["parity"] : "2+")}"
                )
                .Select(cell =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{cell.Key},{cell.Sum(row => row.Number("births"))},{cell.Sum(row => row.Number("exposure"))}"
                    )
                )
                .Prepend("country,year,age,parity,births,exposure")
        );
        pooled.Run("--indicators", "tfr,pf,tfr_ko");
        _database.Run("--indicators", "tfr,pf,tfr_ko", "--set", "table.open_parity=2");
        Assert.Equal(["1", "2", "3+", "all"], _database.Table("period").Select(row => row.Order).Distinct());
        Gaps.AtMost(
            1e-9,
            "figures",
            pooled.Table("period").Select(row => row.Value!.Value),
            _database.Table("period").Select(row => row.Value!.Value)
        );
    }
}
