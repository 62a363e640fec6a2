namespace FertilityPipeline.Tests.Reporting;

/// <summary>The report on real registers, surveys and life tables.</summary>
[Collection(nameof(Browser))]
public sealed class RealDataPageTests(Browser browser) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder["out"];

    private string Site => _folder["site"];

    [Fact]
    public async Task Finland_opens_with_its_fall_and_has_its_births_ahead()
    {
        string[] sources = [Repository.Shared("data/hfd-nordic-2023"), Repository.Shared("data/monthly/stff.csv")];
        Publish($"sources: [{string.Join(", ", sources)}]\nparities: {{assume_start: true}}", "--countries", "FIN");
        await browser.OpenCountry(Site, "FIN", "from=2010");
        Assert.StartsWith(
            "From 2010 to 2022, the TFR in Finland fell by 0.55, from 1.87 to 1.32",
            (await browser.Texts(".answer p"))[0],
            StringComparison.Ordinal
        );
        await ChangePageTests.AssertSameSplit(browser, Out, "FIN", 2010, 2022);
        await browser.Pick("from", "1950");
        Assert.Equal(("tfr", ""), await ChangePageTests.AssertSameSplit(browser, Out, "FIN", 1950, 2022));

        var births = Fertility
            .Table(Out, "projection", "--indicators", "births", "--methods", "best", "--orders", "all")
            .FindAll(row => row["age"] == "" && row.Value is not null);
        var drawn = (await browser.Csv("births-ahead")).FindAll(row => row["series"] == "Best estimate");
        Assert.Equal([2023, 2024, 2025], drawn.Select(row => row.Year));
        Assert.All(["value", "lower", "upper"], column =>
            Assert.All(drawn, (row, i) =>
                Assert.Equal(births[i].Number(column)!.Value, row.Number(column)!.Value, 0.05)
            )
        );
        Assert.Contains(
            "This report has no backtest",
            (await browser.Texts("#the-years-ahead .card p"))[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Colombias_survey_is_shown_as_a_sample_and_gives_away_no_woman()
    {
        Publish(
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
        await browser.OpenCountry(Site, "COL");
        await AccessTests.AssertUsable(browser, 1280);
        await ChangePageTests.AssertSameSplit(browser, Out, "COL", 1969, 1974);
        foreach (var figure in new[] { "totals", "gamma", "births", "effects", "lexis", "tfmr", "any" })
        {
            Assert.Equal(
                (figure, 1969),
                (figure, await browser.Read<int>($"chart('{figure}').getOption().xAxis[0].data[0]"))
            );
        }

        Assert.Equal("Counted in the histories", (await browser.Texts("#births .legend bdi"))[0]);
        Assert.Contains(
            "the sample’s and not the population’s",
            (await browser.Texts("#births .note"))[0],
            StringComparison.Ordinal
        );

        var cohort = Fertility
            .Table(Out, "cohort", "--indicators", "ccf", "--orders", "all", "--years", "1946")
            .ToDictionary(row => row["method"], row => row.Value);
        Assert.Null(cohort["best"]);
        Assert.Contains(
            Invariant($"born in 1946 are projected to have {cohort["stops"]:0.00} children if postponement stops."),
            (await browser.Texts("#cohorts .sentences li"))[0],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("best", await browser.Options("method"));

        Assert.Contains(Fertility.Table(Out, "quality"), row =>
            row["message"].Contains("on lines 78, 261", StringComparison.Ordinal)
        );
        Assert.All(Directory.GetFiles(Site, "data-*"), file =>
            Assert.DoesNotContain("78, 261", File.ReadAllText(file), StringComparison.Ordinal)
        );
        Assert.Contains(await browser.Table("What the checks found"), row =>
            row[0] == "Warning" && row[2].StartsWith("Some women report unlikely births", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(
        "SWE",
        "female",
        "women",
        "In 2020 life expectancy at birth (women) was 84.3 years, up from 83.5 in 2010."
    )]
    [InlineData("GBRTENW", "male", "men", "life expectancy at birth (men) was ")]
    public async Task Life_expectancy_says_whose_it_is(string code, string sex, string whose, string sentence)
    {
        Publish(
            $"sources: [{Repository.Shared("data/hmd")}]\nmortality: {{sex: {sex}}}",
            ["--countries", code, "--years", "2010-2020", "--indicators", "e0"]
        );
        await browser.OpenCountry(Site, code);
        Assert.Contains(sentence, Assert.Single(await browser.Texts(".sentences li")), StringComparison.Ordinal);
        Assert.All(await browser.Texts("h3"), title => Assert.EndsWith($"({whose})", title, StringComparison.Ordinal));
        Assert.Empty(await browser.Texts(".banner"));

        await browser.Open(Site, "index.html");
        Assert.StartsWith($"{whose} ", (await browser.Table("Populations"))[0][2], StringComparison.Ordinal);
        Assert.EndsWith($"({whose})", (await browser.Csv("side-by-side"))[0]["indicator"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sweden_reads_as_the_Human_Fertility_Database_published_it()
    {
        Fertility.Call("report", "--out", Hfd2014.Database, "--to", Site).WithStatus(0);
        await browser.OpenCountry(Site, "SWE");
        Assert.StartsWith(
            "From 2001 to 2011, the TFR in Sweden rose by 0.32, from 1.58 to 1.90",
            (await browser.Texts(".answer p"))[0],
            StringComparison.Ordinal
        );

        // It published 2.030, from cohort data that our input lacks.
        Assert.Matches(
            "^Women born in 1961 had 2.0[234] children on average.",
            (await browser.Texts("#cohorts .sentences li"))[0]
        );
        Assert.Equal("Data: Human Fertility Database (CC BY 4.0).", (await browser.Texts("footer p"))[0]);

        // The cohort of 1961 is the last that it gives as completed.
        var cohorts = (await browser.Csv("totals")).ToLookup(row => row["series"], row => row["note"]);
        Assert.Equal("born 1961", cohorts["Cohorts, completed"].Last());
        Assert.Equal("born 1962", cohorts["Cohorts, partly projected"].First());

        // Its four years with parities are too few to smooth, so its rows of PF have no values.
        await browser.OpenCountry(Site, "DEUTE", "valueless=open");
        var known = Fertility
            .Table(Hfd2014.Database, "period", "--countries", "DEUTE")
            .ToLookup(row => row.Value is not null, row => row.Indicator);
        Assert.Contains("pf", known[false].Except(known[true]));
        Assert.Equal(known[true].Distinct().Order(), (await browser.Options("any.indicator")).Order());
        Assert.Contains("PF: short series", await browser.Texts("#about-the-data li"));

        await browser.Open(Site, "scoreboard.html");
        var pf = Fertility
            .Table(Hfd2014.Database, "evaluation", "--indicators", "pf")
            .Single(row => (row.Country, row.Order, row["sample"]) == ("all", "all", "all"));
        Assert.Equal(
            ["PF", pf["n"], Invariant($"{pf.Number("gap_pct"):0.0}")],
            (await browser.Texts("td")).SkipWhile(text => text != "PF").Take(3)
        );
    }

    public void Dispose() => _folder.Dispose();

    private void Publish(string pipeline, params string[] options)
    {
        Fertility.Run(_folder.Write("pipeline.yaml", pipeline), Out, [.. options, .. SmallDatabase.LastBaseYear]);
        Fertility.Call("report", "--out", Out, "--to", Site).WithStatus(0);
    }
}
