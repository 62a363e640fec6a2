using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Tests.Slips;
using static FertilityPipeline.Tests.Sources.DhsSamples;
using static FertilityPipeline.Tests.Sources.Samples;

namespace FertilityPipeline.Tests.Sources;

public class DhsTests
{
    private const string Recent = "tfr_36_months";

    /// <summary>The normal's 95th percentile.</summary>
    private const double Reach = 1.6448536;

    /// <summary>The rates and the standard error of 0.195 are those that the R package demogsurv prints.</summary>
    [Fact]
    public void The_model_survey_gives_the_published_rates_and_error()
    {
        var path = Repository.Shared("data/dhs/zzir62-extract.dta");
        var rows = Run(
                $"{{path: '{path}', columns: {{group: v025}}}}, {{path: '{path}', columns: {{group: v106}}}}",
                "--indicators",
                Recent
            )
            .ToDictionary(row => row.Country);
        string[] populations = ["ZZ", "ZZ/urban", "ZZ/rural", "ZZ/primary"];
        Assert.Equal(
            [4.718102, 3.508184, 5.702618, 5.041455],
            populations.Select(code => Math.Round(rows[code].Value!.Value, 6))
        );
        Assert.Equal(0.195, ErrorOf(rows["ZZ"]), 0.0195);

        // From a second implementation, which steps through every woman's months.
        Assert.Equal(0.1848371, ErrorOf(rows["ZZ"]), 1e-6);
    }

    [Fact]
    public void Draws_of_the_model_surveys_clusters_give_the_jackknifes_error()
    {
        var rows = Run(
            $"'{Repository.Shared("data/dhs/zzir62-extract.dta")}'",
            "--indicators",
            "tfr",
            "--set",
            "uncertainty.draws=300"
        );

        // The same second implementation, on the single ages of 2014. The error of 300 draws is about 5%.
        Assert.Equal(0.293, ErrorOf(rows.Single(row => row is { Year: 2014, Order: "all" })), 0.15 * 0.293);
    }

    [Fact]
    public void Without_clusters_women_are_drawn_whatever_the_scale_of_their_weights()
    {
        // One birth or none at 27, with even odds: the TFR is five times a mean of 400 coins over three years.
        using var folder = new TempFolder();
        var women =
            from age in Enumerable.Range(15, 35)
            from woman in Enumerable.Range(0, age == 28 ? 400 : 1)
            where age is 28 or < 25 or > 32
            select Invariant($"A,{2015 - age}-01,2015-12-31,{(age == 28 && woman % 2 == 0 ? "2014-06" : "")},,1000\n");
        var path = folder.Write(
            "a.csv",
            "country,born,observed_until,child_born_1,child_born_2,weight\n" + string.Concat(women)
        );
        var rows = Run($"'{path}'", "--indicators", $"tfr,{Recent}", "--set", "uncertainty.draws=300")
            .FindAll(row => row.Order == "all");
        var coins = 0.5 / Math.Sqrt(400);
        Assert.Equal(5 * coins / 3, ErrorOf(rows.Single(row => row.Indicator == Recent)), 0.01 * 5 * coins / 3);
        Assert.Equal(coins, ErrorOf(rows.Single(row => row is { Indicator: "tfr", Year: 2014 })), 0.15 * coins);
    }

    [Theory]
    [InlineData("NI6", "Niger")]
    [InlineData("KE7", "Kenya")]
    public void A_survey_is_named_by_DHSs_codes_and_not_ISOs(string survey, string name)
    {
        using var folder = new TempFolder();
        var path = folder.Write("a.csv", Csv(survey: survey, count: 100));
        Fertility.Run(path, folder["out"], "--indicators", Recent, "--countries", name);
        Assert.Equal(
            $"{survey[..2]},{name},,country",
            Fertility.Table(folder["out"], "populations").Single().ToString()
        );
    }

    [Fact]
    public void A_tiny_weight_counts_for_next_to_nothing()
    {
        double TfrWith(string weight) =>
            Outcome.Of([File("a.csv", Csv().Swap(",1450000,", $",{weight},"))])[Recent, 2015].Value!.Value;
        Assert.Equal(TfrWith("0"), TfrWith("90"), 1e-4);
    }

    [Fact]
    public void An_ever_married_sample_gives_what_all_its_women_would()
    {
        var (all, married) = (Outcome.Of([File("a.csv", Csv())]), Outcome.Of([File("a.csv", Csv(marriedOnly: true))]));
        Assert.All([(Recent, 2015), ("tfr", 2014), ("mab", 2014)], figure =>
        {
            Assert.Equal(
                all[figure.Item1, figure.Item2].Value!.Value,
                married[figure.Item1, figure.Item2].Value!.Value,
                1e-9
            );
            Assert.False(married[figure.Item1, figure.Item2].Flags.HasFlag(Flag.Implausible));
        });
        Assert.Contains(
            "need the factor awfactt",
            Problem(File("a.csv", Csv(marriedOnly: true).Swap("awfactt", "x"))).Message
        );

        var unmarked = Csv(marriedOnly: true, count: 3000)
            .Without(line =>
                line.Contains(",300,", StringComparison.Ordinal) && !line.Contains(",urban,", StringComparison.Ordinal)
            );
        Assert.True(
            Outcome
                .Of([File("a.csv", unmarked.Swap("v020,awfactt", "x,y"))])[Recent, 2015]
                .Flags.HasFlag(Flag.Implausible)
        );
    }

    [Fact]
    public void Its_groups_need_factors_of_their_own()
    {
        using var folder = new TempFolder();
        Dictionary<string, Row> Groups(bool marriedOnly, string column) =>
            Run(
                    $"{{path: '{folder.Write("a.csv", Csv(marriedOnly))}', columns: {{group: {column}}}}}",
                    "--indicators",
                    Recent
                )
                .ToDictionary(row => row.Country);
        Assert.Equal(
            Groups(false, "v025")["XX/urban"].Value!.Value,
            Groups(true, "v025")["XX/urban"].Value!.Value,
            1e-9
        );
        var byEducation = Groups(true, "v106");
        Assert.Equal((null, "missing_data"), (byEducation["XX/1"].Value, byEducation["XX/1"]["flags"]));
        Assert.NotNull(byEducation["XX"].Value);
    }

    /// <summary>December 2015 was Tahsas 2008, Mangsir or Poush 2072, and Qaws 1394.</summary>
    [Theory]
    [InlineData("ET7", (108 * 12) + 4)]
    [InlineData("NP7", (172 * 12) + 9)]
    [InlineData("AF7", (94 * 12) + 9)]
    [InlineData("NP7", Interview)]
    public void Other_calendars_are_converted(string survey, int interview) =>
        Assert.Equal(
            One(File("a.csv", Csv())).Numbers(),
            One(File("a.csv", Csv(survey: survey, shift: interview - Interview))).Numbers()
        );

    [Fact]
    public void A_whole_file_has_thousands_of_columns_as_Stata_or_CSV()
    {
        var lines = Csv(count: 100).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var names = string.Concat(Enumerable.Range(0, 1500).Select(index => Invariant($",s{index}")));
        var wide = string.Concat(
            lines.Select((line, index) => line + (index == 0 ? names : new string(',', 1500)) + "\n")
        );
        var expected = One(File("a.csv", Csv(count: 100))).Numbers();
        Assert.Equal(expected, One(File("a.csv", wide.Swap("b3_", "B3$"))).Numbers());
        Assert.Equal(expected, One(File("a.dta", Dta.Of(wide))).Numbers());
    }

    [Fact]
    public void An_extract_that_lacks_the_earlier_births_gives_the_recent_rate_alone()
    {
        var cut = Outcome.Of([File("a.csv", Csv().Swap("b3_04,b3_05", "x,y"))]);
        Assert.Equal(Outcome.Of([File("a.csv", Csv())])[Recent, 2015], cut[Recent, 2015]);
        Assert.False(cut.Has("tfr", 2014));
        Assert.Contains(
            "too few of the columns",
            Problem(File("a.csv", Csv().Swap("b3_02,b3_03,b3_04,b3_05", "w,x,y,z"))).Message
        );
    }

    [Theory]
    [InlineData("b3_01", "b3", "births or children")]
    [InlineData("v008,v011", "mv008,mv011", "of men")]
    [InlineData("v021,v022", "mv008,mv011", "of couples")]
    [InlineData("v005", "x", "lacks the weight")]
    public void Another_file_of_the_survey_is_refused_with_the_reason(string ours, string theirs, string reason) =>
        Assert.Contains(reason, Refusal(File("a.csv", Csv(count: 20).Swap(ours, theirs))));

    private static double ErrorOf(Row row) => (row.Number("upper") - row.Number("lower"))!.Value / (2 * Reach);

    private static List<Row> Run(string sources, params string[] options)
    {
        using var folder = new TempFolder();
        Fertility.Run(folder.Write("p.yaml", $"sources: [{sources}]"), folder["out"], options);
        return Fertility.Table(folder["out"], "period");
    }
}
