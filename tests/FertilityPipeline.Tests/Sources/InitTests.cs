using System.Globalization;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Tests.Slips;

namespace FertilityPipeline.Tests.Sources;

/// <summary>A draft is right, or it does not run.</summary>
public sealed class InitTests : IDisposable
{
    private static readonly int[] MainAges = [.. Enumerable.Range(15, 35)];

    private static readonly Dictionary<string, string> Readable = new()
    {
        ["codes of states beside the ages"] =
            "Code,State,Yr,Band,Births\n"
            + Lines(
                from state in Enumerable.Range(1, 45)
                from age in MainAges
                select Invariant($"{state},{(state == 1 ? "A" : Invariant($"S{state}"))},2003,{age},{Births(age)}")
            ),
        ["codes of regions that could be orders"] =
            "Nr,Region,Year,Age,Live births\n"
            + Lines(
                from region in Enumerable.Range(1, 3)
                from age in MainAges
                select Invariant($"{region},{(char)('@' + region)},2003,{age},{region * Births(age)}")
            ),
        ["a first row with an unknown word for the total"] =
            "Äidin ikä;2003 Pojat syntyneet;2003 Tytöt syntyneet\n"
            + Invariant(
                $"Ikäluokat yhteensä;{MainAges.Sum(age => Math.Floor(Births(age) / 2))};"
                    + $"{MainAges.Sum(age => Math.Ceiling(Births(age) / 2))}\n"
            )
            + Lines(
                MainAges.Select(age =>
                    Invariant($"{age};{Math.Floor(Births(age) / 2)};{Math.Ceiling(Births(age) / 2)}")
                )
            ),
        ["rates per 1,000"] =
            "Fertility rates\n\nAge,2003\n" + Lines(MainAges.Select(age => Invariant($"{age},{1000 * Rate(age):F9}"))),
        ["rates that are headed births"] =
            "Mother,Period,Births\n" + Lines(MainAges.Select(age => Invariant($"{age} years,2003,{Rate(age):F12}"))),
        ["row numbers"] =
            ",t,x,asfr\n" + Lines(MainAges.Select(age => Invariant($"{age - 14},2003,{age},{Rate(age):F12}"))),
        ["all births beside their parts"] =
            "Age,Year,Married,Births to foreigners,Births total\n"
            + Lines(
                MainAges.Select(age =>
                    Invariant($"{age},2003,{Math.Floor(Births(age) / 2)},{Math.Floor(Births(age) / 3)},{Births(age)}")
                )
            ),
        ["a column that says what is counted"] =
            "Item,Age,2003\n"
            + Lines(
                MainAges.SelectMany(age =>
                    new[] { Invariant($"Deaths,{age},{age}"), Invariant($"Live births,{age},{Births(age)}") }
                )
            ),
        ["ages within the headings"] =
            $"Year,{string.Join(',', MainAges.Select(age => Invariant($"Live births {age} years")))}\n"
            + $"2003,{string.Join(',', MainAges.Select(Births))}\n",
        ["a cube in Swedish"] = CubeSamples
            .Births.PcAxis()
            .Swap("Live births", "Levande födda")
            .Swap("age of mother", "moderns ålder")
            .Swap(" years", " år")
            .Swap("\"year\"", "\"år\"")
            .Swap("\"sex\"", "\"kön\"")
            .Swap("boys", "pojkar")
            .Swap("girls", "flickor"),
    };

    private static readonly Dictionary<string, (string Table, string Doubt)> Doubtful = new()
    {
        ["no word"] = (Column("N", Births), "nothing says what the numbers count"),
        ["fathers"] = (Column("Live births", Births).Swap("Age", "Age of father"), "'father'"),
        ["marriages"] = ("Marriages of women\n\n" + Column("Number", Births), "do not run with age"),
        ["births that are flat"] = (Column("Live births", age => 5000 + age), "do not rise and fall"),
        ["thousands"] = (Column("Live births (thousands)", age => Math.Round(Births(age) / 100)), "thousands"),
        ["rates per 100"] = (Column("ASFR", age => Math.Round(100 * Rate(age), 2)), "Say what they are"),
        ["whole rates or births"] = (Column("Fertility", age => Math.Round(1000 * Rate(age))), "or births"),
        ["both sexes"] = (Column("Population on 1 January", age => 5000 + age), "women alone"),
        ["no day"] = (Column("Women", age => 5000 + age), "on which day"),
        ["boys alone"] = (Column("Births of boys", Births), "is of all births"),
        ["both parents"] = (
            "Sex of parent,Year,Age,Live births\n"
                + Lines(
                    MainAges.SelectMany(
                        age => new[] { "Men", "Women" },
                        (age, sex) => Invariant($"{sex},2003,{age},{Births(age)}")
                    )
                ),
            "only if they are the child's"
        ),
        ["sums of five rates"] = (
            "Year,Age,ASFR\n"
                + Lines(
                    new[] { 0.02, 0.2, 0.5, 0.6, 0.3, 0.05, 0.004 }.Select(
                        (rate, group) => Invariant($"2003,{15 + (5 * group)},{rate}")
                    )
                ),
            "per: 5"
        ),
        ["two parts"] = (
            "Live births\n\nYear,Age,Single,Married\n"
                + Lines(MainAges.Select(age => Invariant($"2003,{age},{Births(age)},{Births(age)}"))),
            "is of all births"
        ),
        ["codes from 1"] = (
            "K,Year,Age,Live births\n"
                + Lines(
                    from code in Enumerable.Range(1, 3)
                    from age in MainAges
                    select Invariant($"{code},2003,{age},{Births(age)}")
                ),
            "has no total"
        ),
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> ReadableNames => [.. Readable.Keys];

    public static TheoryData<string> DoubtfulNames => [.. Doubtful.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(ReadableNames))]
    public void A_draft_that_runs_gives_the_simulated_TFR(string name)
    {
        var draft = Init(
            "A",
            _folder.Write("t.csv", Readable[name]),
            _folder.Write("w.json", CubeSamples.Women.JsonStat())
        );
        Assert.DoesNotContain("DECIDE", draft);
        Assert.Contains(
            Invariant($"they give A a TFR of {GoodFiles.Tfr(name.Contains("cube") ? 2004 : 2003):F3}"),
            draft
        );
        Assert.Equal(GoodFiles.Tfr(2003), Figure("tfr", "A", 2003), 1e-9);
    }

    [Theory]
    [MemberData(nameof(DoubtfulNames))]
    public void A_doubt_is_named_and_keeps_the_draft_from_running(string name)
    {
        var draft = Init("A", _folder.Write("t.csv", Doubtful[name].Table));
        Assert.Contains(draft.Split('\n'), line => line.Contains("# DECIDE:") && line.Contains(Doubtful[name].Doubt));
        Assert.Contains("This source is a draft", Fertility.Call("check", _folder["p.yaml"]).WithStatus(2).Error);
    }

    [Fact]
    public void Births_and_women_that_do_not_go_together_are_doubted() =>
        Assert.Contains(
            "DECIDE: with the other sources",
            Init(
                "A",
                _folder.Write("b.csv", Column("Live births", Births)),
                _folder.Write("w.csv", Column("Women at mid-year", age => 1_000_000 + age))
            )
        );

    [Fact]
    public void The_shared_cases_are_rates_and_shares()
    {
        var saved = Repository.Shared("cases/saved-from-r.csv");
        Init("A", saved);
        var sum = File.ReadLines(saved)
            .Skip(1)
            .Sum(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture));
        Assert.Equal(sum, Figure("tfr", "A", 2019), 1e-9);
        Assert.Contains(
            "DECIDE: each year sums to 100, so these are shares",
            Init("A", Repository.Shared("cases/shares-of-the-tfr.csv"))
        );
    }

    [Fact]
    public void Finlands_joined_headings_give_its_births() =>
        Assert.Contains(
            "It gives FIN 52,814 births in 2016.",
            Init("FIN", Repository.Shared("data/regions/statfin-births-by-municipality.csv"))
        );

    [Fact]
    public void Koreas_draft_asks_for_the_day_of_its_population_and_then_gives_its_rates()
    {
        var draft = Init(
            "KOR",
            Repository.Shared("data/agencies/kosis-births-by-province-age-order.csv.gz"),
            Repository.Shared("data/regions/kosis-population-by-province.csv.gz")
        );
        Assert.Contains("It gives KOR 230,028 births in 2023.", draft);
        Assert.Contains("on which day", Assert.Single(draft.Split('\n'), line => line.Contains("DECIDE")));
        _folder.Write(
            "p.yaml",
            draft.Swap("values: population", "values: year_end_population").Without(line => line.Contains("unsettled"))
        );
        var korea = SourceReader
            .Read(PipelineFile.Read(_folder["p.yaml"]).Sources, new(new HashSet<string> { "KOR" }))
            .Countries[0];

        // The check figure is that of the groups as they are read, before they are split into single ages.
        double RateOf(Band ages) =>
            2
            * korea.Cell(Measure.Births, 2023, ages)
            / (korea.Cell(Measure.Population, 2023, ages) + korea.Cell(Measure.Population, 2024, ages));
        Assert.Equal(0.714, MainAges.Chunk(5).Sum(ages => 5 * RateOf(new(ages[0], ages[^1]))), 0.0005);
    }

    [Fact]
    public void Birth_histories_are_known_by_their_dates()
    {
        var draft = Init("COL", Repository.Shared("data/birth-histories/wfs-colombia-1976.csv"));
        Assert.All(
            ["born: v008", "observed_until: v007", "child_born: [b012, b022,", "missing: 8888", "a TFR of 4.5"],
            part => Assert.Contains(part, draft)
        );
    }

    [Fact]
    public void So_are_those_with_a_row_for_each_child()
    {
        static string Date(int code) => Invariant($"{1900 + ((code - 1) / 12)}-{((code - 1) % 12) + 1:00}");
        var rows = Lines(
            from woman in DhsSamples.Married(300).Index()
            from birth in woman.Item.Births.Select(Date).DefaultIfEmpty("")
            select Invariant($"{woman.Index},{Date(woman.Item.Born)},2015-12,{birth},{woman.Item.Weight}")
        );
        Init("A", _folder.Write("t.csv", "no,a,b,c,wt\n" + rows));
        var ours = Samples.File("a.csv", "woman,born,observed_until,child_born,weight\n" + rows) with { Country = "A" };
        Assert.Equal(
            Samples.One(ours).Numbers(),
            Samples.One([.. PipelineFile.Read(_folder["p.yaml"]).Sources]).Numbers()
        );
    }

    private static double Births(int age) => GoodFiles.Births(2003, age);

    private static double Rate(int age) => Births(age) / GoodFiles.Women(2003, age);

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string Column(string heading, Func<int, double> value) =>
        $"Period,Age,{heading}\n" + Lines(MainAges.Select(age => Invariant($"2003,{age},{value(age)}")));

    private string Init(string country, params string[] files)
    {
        File.Delete(_folder["p.yaml"]);
        Fertility.Call(["init", .. files, "--country", country, "--to", _folder["p.yaml"]]).WithStatus(0);
        return File.ReadAllText(_folder["p.yaml"]);
    }

    private double Figure(string indicator, string country, int year) =>
        Outcome
            .Of([.. PipelineFile.Read(_folder["p.yaml"]).Sources], [indicator], country)[indicator, year]
            .Value!.Value;
}
