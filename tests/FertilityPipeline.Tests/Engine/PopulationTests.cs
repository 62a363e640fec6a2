namespace FertilityPipeline.Tests.Engine;

/// <summary>Names, groups, regions and aggregates. The data are simulated, but for Korea's.</summary>
public sealed class PopulationTests : IDisposable
{
    private const string Grouped = "sources: [{path: rows.csv, country: FIN, columns: {group: Education}}]\n";

    private readonly TempFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_pure_change_of_mix_is_all_composition(bool hasTotal)
    {
        WriteGroups(hasTotal ? "Total" : null);
        Run(Grouped);
        Assert.Equal(
            ["FIN,Finland,,country", "FIN/Basic,Finland, Basic,FIN,group", "FIN/Tertiary,Finland, Tertiary,FIN,group"],
            Fertility.Table(Out, "populations").Select(row => row.ToString())
        );

        // Half of the women move from a TFR of 2 to one of 1.5.
        var rows = Decompose("--country", "FIN", "--from", "2010", "--to", "2015", "--by", "group");
        Assert.Equal(0, rows[("within", "all")], 1e-6);
        Assert.Equal(-0.25, rows[("composition", "all")], 1e-6);
        Assert.Equal(
            -0.5,
            Decompose("--country", "finland, tertiary", "--versus", "FIN/Basic", "--year", "2012")[("all", "all")],
            1e-6
        );
        Assert.DoesNotContain(Fertility.Table(Out, "quality"), row => row["check"] == "parts");
    }

    [Fact]
    public void Change_within_groups_is_weighted_by_their_women()
    {
        WriteGroups("Total", fall: 0.02);
        Run(Grouped);
        var rows = Decompose("--country", "FIN", "--from", "2010", "--to", "2011", "--by", "group");
        Assert.Equal(-0.02 * 1.5 * 0.25, rows[("within", "FIN/Tertiary")], 1e-6);
        Assert.Equal(0.1 * (1.485 - 2), rows[("composition", "all")], 1e-6);

        var births = Decompose("--country", "FIN", "--from", "2010", "--to", "2011", "--by", "group", "--of", "births");
        Assert.Equal(100_000 * rows[("all", "all")], births[("all", "all")], 0.01);
        Assert.Equal(0, births[("women", "all")], 0.01);
    }

    [Fact]
    public void Groups_that_miss_their_total_are_named_and_not_split()
    {
        WriteGroups("Total");
        Run("sources: [{path: rows.csv, country: FIN, columns: {group: Education}, labels: {group: {Basic: skip}}}]");
        Assert.Contains(
            "Its groups have 30,000 births, which is 15.8% of its own 190,000",
            Fertility.Csv(Out, "quality"),
            StringComparison.Ordinal
        );
        var refusal = Fertility.Call(
            "decompose",
            "--out",
            Out,
            "--country",
            "FIN",
            "--from",
            "2010",
            "--to",
            "2015",
            "--by",
            "group"
        );
        Assert.Contains("miss its own figures by 84%", refusal.WithStatus(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_total_under_an_unknown_label_is_not_added_to_its_groups()
    {
        WriteGroups("Every level");
        var result = Fertility.Call("run", _folder.Write("p.yaml", Grouped), "--out", Out).WithStatus(3);
        Assert.Contains(
            "FIN/Every level has as many births as the other groups together",
            result.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Groups_of_birth_histories_share_out_the_women()
    {
        var women = Enumerable
            .Range(0, 900)
            .Select(id =>
                Invariant(
                    $"X,{id},{1950 + (id % 35)}-03,2000-06,{(id % 35 < 28 ? $"{1968 + (id % 35) + (id % 4)}-05" : "")},"
                        + $"{(id % 3) switch { 0 => "urban", 1 => "rural", _ => "" }}\n"
                )
            );
        _folder.Write("women.csv", "country,woman,born,observed_until,child_born,place\n" + string.Concat(women));
        Run("sources: [{path: women.csv, columns: {group: place}}]", "--set", "projection.base_years=last");
        var births = Fertility
            .Table(Out, "observations", "--stage", "observations")
            .Where(row => row["quantity"] == "births" && row.Order == "all")
            .ToLookup(row => row.Country, row => row.Value ?? 0);
        int Mothers(params int[] places) =>
            Enumerable.Range(0, 900).Count(id => id % 35 < 28 && places.Contains(id % 3));
        Assert.Equal(
            [("X", Mothers(0, 1, 2)), ("X/rural", Mothers(1)), ("X/urban", Mothers(0))],
            births.Select(each => (each.Key, (int)each.Sum()))
        );
    }

    [Fact]
    public void An_aggregate_adds_corrected_counts_in_common_years_and_keeps_flags_and_breaks()
    {
        Write(("A", 2010, 2015, 2.0, 10_000), ("B", 2012, 2016, 1.0, 30_000));
        Run(
            """
            sources: [rows.csv]
            aggregates: {AB: [A, B]}
            countries:
              A: {corrections: [{year: 2013, of: births, multiply: 1.04, reason: Late}]}
              B: {breaks: [{year: 2015, reason: New borders}]}
            """,
            "--countries",
            "AB"
        );
        var tfr = Fertility.Table(Out, "period", "--indicators", "tfr", "--digits", "4");
        Assert.Equal(
            ["AB 2012 1.25 ", "AB 2013 1.27 corrected", "AB 2014 1.25 ", "AB 2015 1.25 break"],
            tfr.Select(row => $"{row.Country} {row.Year} {row["value"]} {row["flags"]}")
        );
        Assert.Equal([2013, 2014], Fertility.Table(Out, "decomposition").Select(row => row.Year).Distinct());
        Fertility.Call("verify", "--out", Out, "--recompute").WithStatus(0);
    }

    [Fact]
    public void An_aggregate_goes_stale_with_a_member()
    {
        const string Pipeline = "sources: [rows.csv]\naggregates: {AB: [A, B]}";
        Write(("A", 2010, 2015, 2.0, 10_000), ("B", 2010, 2015, 1.0, 30_000));
        Run(Pipeline);
        Write(("A", 2010, 2016, 2.0, 10_000));
        Fertility.Call("run", _folder["p.yaml"], "--out", Out).WithStatus(3);
        var tfr = Fertility.Table(Out, "period", "--indicators", "tfr", "--countries", "AB", "--digits", "4");
        Assert.Equal([("1.25", "stale")], tfr.Select(row => (row["value"], row["flags"])).Distinct());
    }

    [Fact]
    public void An_aggregate_of_twins_has_their_indicators_and_a_region_flags_its_rebuilt_parities()
    {
        var lines = File.ReadAllLines(Fertility.Simulate(_folder.Root, "--countries", "1", "--years", "2000-2011"));
        File.WriteAllLines(
            _folder["twins.csv"],
            [
                lines[0],
                .. from code in new[] { "A", "B" }
                from line in lines[1..]
                select code + line[line.IndexOf(',', StringComparison.Ordinal)..],
            ]
        );
        var rates = Row.Parse(File.ReadAllText(_folder["simulated.csv"]))
            .GroupBy(row => (row.Year, row["age"]))
            .SelectMany(age =>
                age.Select(row =>
                    Invariant(
                        $"R,{row.Year},{row["age"]},{row["parity"][0] - '0' + 1},"
                            + $"{row.Number("births") / age.Sum(each => each.Number("exposure"))}"
                    )
                )
            );
        File.WriteAllLines(_folder["region.csv"], ["country,year,age,order,rate", .. rates]);
        Run(
            "sources: [twins.csv, region.csv]\naggregates: {AB: [A, B]}\ncountries: {R: {parent: A}}\n"
                + "parities: {assume_start: true}\nintensities: {min_exposure: 0}",
            "--indicators",
            "pf,childless,tfr_bf"
        );
        var rows = Fertility.Table(Out, "period", "--years", "2005").ToLookup(row => row.Country);
        Assert.Equal(rows["A"].Select(row => row.Value!.Value), rows["AB"].Select(row => row.Value!.Value), (x, y) =>
            Math.Abs(x - y) < 1e-9
        );
        Assert.All(rows["R"], row => Assert.Equal(row.Indicator != "tfr_bf", row.Flags.Contains("open_population")));
    }

    [Theory]
    [InlineData("aggregates: {AB: [A, C]}", "line 2: The sources have no country 'C'")]
    [InlineData("aggregates: {A: [A, B]}", "have a population 'A' already")]
    [InlineData("aggregates: {AB: [A, B], X: [AB, B]}", "X would count B twice")]
    [InlineData("aggregates: {X: [Y], Y: [X]}", "X would count X twice")]
    [InlineData("aggregates: {AB: [A, B]}\ncountries: {B: {parent: A}}", "B twice, as A holds it")]
    [InlineData("aggregates: {AB: []}", "needs a list of codes")]
    [InlineData("countries: {A: {parent: B}, B: {parent: A}}", "its own parent")]
    [InlineData("countries: {A: {parent: Z}}", "no country 'Z'")]
    public void Relations_that_cannot_hold_are_refused(string declaration, string cause)
    {
        Write(("A", 2010, 2011, 2.0, 10_000), ("B", 2010, 2011, 1.0, 30_000));
        var result = Fertility.Call(
            "run",
            _folder.Write("p.yaml", $"sources: [rows.csv]\n{declaration}"),
            "--out",
            Out
        );
        Assert.Contains(cause, result.WithStatus(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_are_built_in_or_the_users_and_choose_countries()
    {
        Write(
            ("KOR", 2010, 2011, 1.2, 10_000),
            ("EL", 2010, 2011, 1.4, 10_000),
            ("DEUTE", 2010, 2011, 1.5, 10_000),
            ("SWE", 2010, 2011, 1.9, 10_000),
            ("\"Bonaire, Saba\"", 2010, 2011, 1.9, 10_000)
        );
        Run(
            "sources: [rows.csv]\ncountries: {SWE: {name: 'Sverige, Kungariket'}}",
            "--countries",
            "Korea, Republic of,Sverige,Kungariket,greece,Bonaire, Saba"
        );
        Assert.Equal(
            ["Bonaire, Saba", "Greece", "South Korea", "Sverige, Kungariket"],
            Fertility.Table(Out, "comparison", "--years", "2010", "--names").Select(row => row["name"])
        );
        Assert.Equal(
            ["KOR", "SWE"],
            Fertility.Table(Out, "populations", "--countries", "Sweden,Korea, Republic of").Select(row => row.Country)
        );
    }

    [Fact]
    public void The_code_of_a_state_is_not_taken_for_a_country()
    {
        Write(("CA", 2010, 2011, 2.0, 10_000), ("NY", 2010, 2011, 1.8, 10_000));
        Run("sources: [rows.csv]");
        Assert.Equal(["CA", "NY"], Fertility.Table(Out, "populations").Select(row => row["name"]));
    }

    [Fact]
    public void Labels_rename_the_countries_of_a_known_layout()
    {
        var rates = Enumerable
            .Range(12, 44)
            .Select(age => Invariant($"SWE 2010 {age} {2 * Shape(age):F6}\nNOR 2010 {age} {Shape(age):F6}\n"));
        _folder.Write(
            "asfrRR.txt",
            "Simulated rates\nLast modified: never\nCode Year Age ASFR\n" + string.Concat(rates)
        );
        Run("sources: [{path: asfrRR.txt, labels: {country: {SWE: SE, NOR: skip}}}]");
        Assert.Equal(
            "SE,2010,tfr,all,default,2,,,,,Sweden",
            Fertility.Table(Out, "period", "--indicators", "tfr", "--digits", "3", "--names").Single().ToString()
        );
    }

    [Fact]
    public void A_country_called_all_is_told_from_the_pooled_rows()
    {
        Write(("all", 2010, 2012, 2.0, 10_000), ("B", 2010, 2015, 1.0, 30_000));
        Run("sources: [rows.csv]");
        var rows = Fertility
            .Table(Out, "evaluation", "--indicators", "tfr", "--orders", "all")
            .Where(row => row["sample"] == "all");
        Assert.Equal(["B 6", "all 9", "all (country) 3"], rows.Select(row => $"{row.Country} {row["years"]}"));
    }

    [Fact]
    public void Koreas_provinces_add_up_to_the_nation()
    {
        string[] provinces =
        [
            "Busan",
            "Chungcheongbuk-do",
            "Chungcheongnam-do",
            "Daegu",
            "Daejeon",
            "Gangwon-do",
            "Gwangju",
            "Gyeonggi-do",
            "Gyeongsangbuk-do",
            "Gyeongsangnam-do",
            "Incheon",
            "Jeju",
            "Jeollabuk-do",
            "Jeollanam-do",
            "Sejong",
            "Seoul",
            "Ulsan",
        ];
        Run(
            $$"""
            years: 2013-2023
            indicators: [births, tfr]
            sources:
              - path: {{Repository.Shared("data/agencies/kosis-births-by-province-age-order.csv.gz")}}
                columns: {country: By province, age: By age(five-year age group) of mother, order: By birth order}
                where: {Item: "Total[Person]"}
                ignore: [UNIT]
                across: year
                values: births
                zero: "-"
                labels:
                  country: {Total: KOR, sejong-si: Sejong}
              - path: {{Repository.Shared("data/regions/kosis-population-by-province.csv.gz")}}
                columns: {country: By Administrative District}
                where: {Item: Female (Person)}
                across: [year, age]
                values: year_end_population
                labels:
                  country: {Whole country: KOR, sejong: Sejong}
                  year: {2024.06: skip, 2024.07: skip, 2024.08: skip}
            aggregates:
              Provinces: [{{string.Join(", ", provinces)}}]
            countries:
              {{string.Join("\n  ", provinces.Select(code => code + ": {parent: KOR}"))}}
            """
        );
        var values = Fertility
            .Table(Out, "period", "--orders", "all")
            .ToLookup(row => (row.Country, row.Indicator), row => row.Value!.Value);
        Assert.Equal(11, values[("KOR", "tfr")].Count());
        Assert.Equal(230_028, values[("Provinces", "births")].Last(), 1e-6);
        Assert.Equal(values[("KOR", "births")], values[("Provinces", "births")], (x, y) => Math.Abs(x - y) < 1e-6);
        Assert.Equal(values[("KOR", "tfr")], values[("Provinces", "tfr")], (x, y) => Math.Abs(x - y) < 0.005);
        Assert.DoesNotContain(Fertility.Table(Out, "quality"), row => row["check"] == "parts");
        var change = Decompose("--country", "South Korea", "--from", "2015", "--to", "2023", "--by", "region");
        Assert.Equal(
            values[("KOR", "tfr")].Last() - values[("KOR", "tfr")].ElementAt(2),
            change[("within", "all")] + change[("composition", "all")],
            1e-9
        );
    }

    /// <summary>A parabola from 15 to 49 that adds up to 1.</summary>
    private static double Shape(int age) => Math.Max(0, (age - 14) * (50 - age)) / 7770.0;

    private void Write(params (string Code, int First, int Last, double Tfr, int Women)[] countries) =>
        _folder.Write(
            "rows.csv",
            "country,year,age,births,exposure\n"
                + string.Concat(
                    from country in countries
                    from year in Enumerable.Range(country.First, country.Last - country.First + 1)
                    from age in Enumerable.Range(15, 35)
                    select Invariant(
                        $"{country.Code},{year},{age},{country.Tfr * Shape(age) * country.Women:F6},{country.Women}\n"
                    )
                )
        );

    /// <summary>
    /// Of 100,000 women of each age, those with tertiary education grow from 20% by 10 points a year.
    /// </summary>
    private void WriteGroups(string? total, double fall = 0) =>
        _folder.Write(
            "rows.csv",
            "Education,year,age,births,exposure\n"
                + string.Concat(
                    from year in Enumerable.Range(0, 6)
                    from age in Enumerable.Range(15, 35)
                    let women = 20_000 + (10_000 * year)
                    let basic = 2 * Shape(age) * (100_000 - women)
                    let tertiary = 1.5 * (1 - (fall * year)) * Shape(age) * women
                    from row in new[]
                    {
                        ("Basic", basic, 100_000 - women),
                        ("Tertiary", tertiary, women),
                        (total, basic + tertiary, 100_000),
                    }
                    where row.Item1 is not null
                    select Invariant($"{row.Item1},{2010 + year},{age},{row.Item2:F6},{row.Item3}\n")
                )
        );

    private void Run(string pipeline, params string[] options) =>
        Fertility.Run(_folder.Write("p.yaml", pipeline), Out, options);

    private Dictionary<(string Part, string Group), double> Decompose(params string[] options) =>
        Row.Parse(Fertility.Call(["decompose", "--out", Out, "--format", "csv", .. options]).WithStatus(0).Out)
            .Where(row => (row["age"], row.Order) == ("all", "all"))
            .ToDictionary(row => (row["part"], row["group"]), row => row.Number("change")!.Value);
}
