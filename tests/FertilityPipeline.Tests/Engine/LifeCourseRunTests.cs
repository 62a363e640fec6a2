using System.Globalization;
using FertilityPipeline.Tests.Demography;

namespace FertilityPipeline.Tests.Engine;

public class LifeCourseRunTests
{
    [Fact]
    public void HMDs_files_give_its_life_expectancy_and_Table_7()
    {
        using var folder = new TempFolder();
        var source = Repository.Shared("data/hmd");
        Fertility.Run(source, folder["out"]);
        var rows = Fertility.Table(folder["out"], "period");
        var series = rows.ToLookup(row => (row.Country, row.Indicator));
        foreach (
            var (country, printed) in new[] { ("GBRTENW", new[] { 76.9, 78.3, 76.8 }), ("SWE", [78.2, 80.0, 78.1]) }
        )
        {
            double Mean(string indicator) =>
                series[(country, indicator)]
                    .Where(row => row.Year is >= 1970 and <= 1990)
                    .Average(row => row.Value!.Value);
            Assert.All(printed.Zip(["mad", "e0_adult", "e0_adult_star"]), pair =>
                Assert.Equal(pair.First, Mean(pair.Second), 0.15)
            );
            Assert.Equal(1, Mean("tmr_star"), 0.02);
            Assert.Equal(Mean("mad"), Mean("cal"), 0.15);

            // HMD prints e0 and ax to two decimals.
            var published = PublishedLifeExpectancy(country);
            Assert.Equal(published.Count, series[(country, "e0")].Count());
            Assert.All(series[(country, "e0")], row => Assert.Equal(published[row.Year], row.Value!.Value, 0.015));
        }

        var early = series[("SWE", "tmr")].Single(row => row.Year == 1760);
        Assert.Equal((null, "partial_history"), (early.Value, early["flags"]));
        Assert.Empty(Fertility.Table(folder["out"], "comparison"));
        Assert.Equal(0, Fertility.Run(source, folder["out"]).Jobs("computed"));
    }

    [Fact]
    public void Deaths_and_exposures_give_the_life_tables_figures_for_the_chosen_sex()
    {
        using var folder = new TempFolder();
        string[] files =
        [
            Repository.Shared("data/hmd/GBRTENW.Deaths_1x1.txt"),
            Repository.Shared("data/hmd/GBRTENW.Exposures_1x1.txt"),
        ];
        Fertility
            .Call([
                "sweep",
                .. files,
                "--out",
                folder["out"],
                "--years",
                "1950-2000",
                "--indicators",
                "e0",
                "--set",
                "mortality.sex=female,male",
            ])
            .WithStatus(0);
        var rows = Fertility
            .Table(folder["out"], "period")
            .ToLookup(row => row["setting"].Contains("female", StringComparison.Ordinal));
        var published = PublishedLifeExpectancy("GBRTENW");
        Assert.Equal(51, rows[true].Count());
        Assert.All(rows[true], row => Assert.Equal(published[row.Year], row.Value!.Value, 0.05));
        Assert.All(rows[true].Zip(rows[false]), pair =>
            Assert.InRange(pair.First.Value!.Value - pair.Second.Value!.Value, 4, 7)
        );
    }

    [Fact]
    public void The_French_files_give_Rallu_and_Toulemons_appendix_table()
    {
        using var folder = new TempFolder();
        Fertility.Run(
            Repository.Shared("data/hfd-other"),
            folder["out"],
            "--countries",
            "FRATNP",
            "--indicators",
            "gfi,tfr,mab"
        );
        var ours = Fertility
            .Table(folder["out"], "period")
            .ToDictionary(row => (row.Year, row.Indicator), row => row.Value!.Value);
        var printed = RalluToulemon.France;
        Assert.All(printed, row => Assert.Equal(row.Tfr, ours[(row.Year, "tfr")], 0.025));
        Assert.All(printed, row => Assert.Equal(row.MeanAge, ours[(row.Year, "mab")], 0.13));
        Assert.All(printed.Where(row => row.Year >= 1951), row => Assert.Equal(row.Gfi, ours[(row.Year, "gfi")], 0.05));
    }

    [Fact]
    public void The_Colombian_survey_gives_its_TFR_and_flags_what_it_cannot_see()
    {
        using var folder = new TempFolder();
        var pipeline = folder.Write(
            "colombia.yaml",
            $$"""
            sources:
              - path: {{Repository.Shared("data/birth-histories/wfs-colombia-1976.csv")}}
                country: COL
                columns: {born: v008, observed_until: v007, first_union: m012, child_born: "b??2"}
                dates: month_codes
                missing: 8888
            histories: {pool_years: 3}
            """
        );
        Fertility.Run(pipeline, folder["out"]);
        var all = Fertility.Table(folder["out"], "period");
        var rows = all.Where(row => row.Order == "all").ToDictionary(row => (row.Indicator, row.Year));
        Assert.Equal(4.53, rows[("tfr_36_months", 1976)].Value!.Value, 0.05);

        // From a second implementation, which steps through every woman's months and years.
        (string Name, int Year, double Value)[] expected =
        [
            ("tfr_rt", 1974, 4.5082971),
            ("pdtfr", 1974, 4.7922842),
            ("pditfr", 1974, 3.4799838),
            ("tfmr", 1973, 0.7507641),
            ("mafm", 1973, 22.0411727),
            ("tfmr_table", 1973, 0.8847739),
        ];
        Assert.All(expected, one => Assert.Equal(one.Value, rows[(one.Name, one.Year)].Value!.Value, 1e-7));
        double Value(string name, int year) => rows[(name, year)].Value!.Value;
        Assert.Equal(
            Value("tfmr", 1973) / (1 - ((Value("mafm", 1974) - Value("mafm", 1972)) / 2)),
            Value("tfmr_star", 1973),
            1e-12
        );
        Assert.Equal(10, all.Count(row => row is { Indicator: "padtfr_ppr", Year: 1974, Value: > 0 and <= 1 }));

        Assert.Contains("unseen_ages", rows[("tfr", 1972)].Flags);
        Assert.All(["tfr", "pf", "padtfr", "tfmr"], name =>
            Assert.Equal((null, "unseen_ages"), (rows[(name, 1960)].Value, rows[(name, 1960)]["flags"]))
        );
        Assert.Contains("partial_year", rows[("births", 1976)].Flags);
        Assert.All(all, row => Assert.True(row.Value is not null || row.Flags.Length > 0, row.ToString()));
        Assert.Null(
            Fertility
                .Table(folder["out"], "schedules")
                .Single(row => row is { Year: 1972, Order: "all" } && row["age"] == "49")
                .Number("rate")
        );
        Assert.Contains(Fertility.Table(folder["out"], "quality"), row =>
            row["check"] == "unlikely_history" && row["message"].Contains("12th birthday", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_register_runs_the_whole_pipeline_and_leaves_no_personal_data()
    {
        using var folder = new TempFolder();
        var model = new SimulatedWomen(DurationMatters: true);
        var women = model.Draw(400, seed: 2).ToList();
        var rows = women.SelectMany(
            (woman, id) =>
                woman
                    .Births.ToArray()
                    .Select(birth => Invariant($"{birth.Year}-{birth.Month}"))
                    .DefaultIfEmpty("")
                    .Select(birth =>
                        Invariant($"SIM,person{id},{woman.Born.Year}-{woman.Born.Month},2000-12-31,{birth}\n")
                    )
        );
        var text = "country,woman,born,observed_until,child_born\n" + string.Concat(rows);
        var source = folder.Write("simulated.csv", text);

        // The papers' table allows one birth in a year of age, and so loses twins.
        string[] options =
        [
            "--set",
            "table.convention=hfd",
            "--set",
            "histories.pool_years=5",
            "--set",
            "projection.base_years=last",
        ];
        Fertility.Run(source, folder["out"], options);
        var period = Fertility
            .Table(folder["out"], "period")
            .Where(row => row is { Order: "all", Year: 1995 })
            .ToDictionary(row => row.Indicator, row => row.Value);
        Assert.All(["tfr", "patfr", "padtfr", "pdtfr", "pditfr"], name =>
            Assert.Equal(model.Truth, period[name]!.Value, 0.1)
        );
        Assert.Equal(model.Truth, period["pf"]!.Value, 0.2);

        // The cohort of 1945 lived its youth in years that have no period rates.
        Assert.Equal(
            model.Truth,
            Fertility
                .Table(folder["out"], "cohort")
                .Single(row =>
                    row is { Indicator: "ccf", Order: "all" } && row["cohort"] == "1945" && row["method"] == "observed"
                )
                .Value!.Value,
            0.1
        );

        // Ages 18 to 44 are seen from 1984 on. Taken for whole, the years before would make a poor forecast.
        Fertility.Call("backtest", source, "--out", folder["out"]).WithStatus(0);
        Assert.All(
            Fertility.Table(folder["out"], "accuracy").Where(row => row["method"] == "freeze" && row["age"] == "35"),
            row => Assert.InRange(row.Number("error_pct")!.Value, 0, 1)
        );

        folder.Write("simulated.csv", text + "SIM,person-x,1970-05,2000-12-31,1969-07\n");
        var stopped = Fertility.Call(["run", source, "--out", folder["out"], .. options]).WithStatus(2);
        Assert.Contains(
            Invariant($"line {text.Count(letter => letter == '\n') + 1}: impossible history"),
            stopped.Error,
            StringComparison.Ordinal
        );
        var before = Fertility.Csv(folder["out"], "period");
        var dropped = Fertility.Run(source, folder["out"], [.. options, "--set", "histories.impossible=drop"]);
        Assert.Equal(before, Fertility.Csv(folder["out"], "period"));

        var kept = Directory.GetFiles(folder["out"], "*", SearchOption.AllDirectories).Select(File.ReadAllText);
        Assert.All([stopped.Error, dropped.Error, Fertility.Csv(folder["out"], "quality"), .. kept], content =>
            Assert.DoesNotMatch(@"person(\d|-x)|1969-07|1970-05", content)
        );
    }

    [Fact]
    public void Plain_CSVs_of_events_and_durations_have_their_own_years_and_keys()
    {
        using var folder = new TempFolder();
        string Events(int count) =>
            "country,event,year,age,events,exposure,at_risk\n"
            + string.Concat(
                from year in Enumerable.Range(2000, 5)
                from age in Enumerable.Range(18, 3)
                select Invariant($"A,leaving home,{year},{age},{count},100,50\n")
            );
        folder.Write("in/events.csv", Events(10));
        folder.Write(
            "in/durations.csv",
            "country,year,age,parity,duration,births,women\nA,1990,20,0,,50,100\n"
                + "A,1990,21,0,,0,100\nA,1990,21,1+,1,10,50\n"
        );
        Dictionary<(string, int), Row> Period() =>
            Fertility
                .Table(folder["out"], "period")
                .Where(row => row.Order == "all")
                .ToDictionary(row => (row.Indicator, row.Year));

        Fertility.Run(folder["in"], folder["out"]);
        Assert.Equal(0.3, Period()[("ter_star:leaving_home", 2002)].Value!.Value, 12);
        Assert.Equal(1 - Math.Exp(-0.6), Period()[("ter_table:leaving_home", 2002)].Value!.Value, 12);
        Assert.Equal("no_adjacent_year", Period()[("ter_star:leaving_home", 2004)]["flags"]);
        Assert.Equal((0.6, "unseen_ages"), (Period()[("padtfr", 1990)].Value, Period()[("padtfr", 1990)]["flags"]));
        Assert.Contains(
            "2000-2004: ter, mae",
            Fertility.Call("check", folder["in"]).WithStatus(0).Out,
            StringComparison.Ordinal
        );

        folder.Write("in/events.csv", Events(20));
        Fertility.Run(
            folder.Write("break.yaml", "sources: [in]\ncountries: {A: {breaks: [{year: 2003, reason: New survey}]}}"),
            folder["out"]
        );
        Assert.Equal(0.6, Period()[("ter_star:leaving_home", 2001)].Value!.Value, 12);
        Assert.Null(Period()[("ter_star:leaving_home", 2002)].Value);

        folder.Write("in/events.csv", Events(-1));
        Fertility.Call("run", folder["in"], "--out", folder["out"]).WithStatus(3);
        Assert.Contains("stale", Period()[("ter:leaving_home", 2001)].Flags);
    }

    private static Dictionary<int, double> PublishedLifeExpectancy(string country) =>
        File.ReadLines(Repository.Shared($"data/hmd/{country}.fltper_1x1.txt"))
            .Skip(3)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(row => row[1] == "0")
            .ToDictionary(
                row => int.Parse(row[0], CultureInfo.InvariantCulture),
                row => double.Parse(row[^1], CultureInfo.InvariantCulture)
            );
}
