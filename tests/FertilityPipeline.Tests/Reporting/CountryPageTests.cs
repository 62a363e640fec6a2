namespace FertilityPipeline.Tests.Reporting;

[Collection(nameof(Browser))]
public sealed class CountryPageTests(Browser browser)
{
    [Fact]
    public async Task Every_page_draws_on_a_phone_without_spilling_over()
    {
        foreach (var file in Directory.GetFiles(OddCountries.Site, "*.html").Select(path => Path.GetFileName(path)))
        {
            await browser.Open(OddCountries.Site, file, width: 360);
            Assert.Single(await browser.Texts("h1"));
            Assert.Equal((file, 360), (file, await browser.Read<int>("document.documentElement.scrollWidth")));
            Assert.Equal((await browser.Texts("figure")).Length, (await browser.Texts(".chart canvas")).Length);
        }
    }

    [Fact]
    public async Task A_country_with_only_a_TFR_shows_its_figures_and_its_gap_and_tells_of_no_others()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Plain);
        Assert.Equal([OddCountries.Plain], await browser.Texts("h1"));
        Assert.StartsWith(
            $"From 2000 to 2010, the TFR in {OddCountries.Plain} fell by 0.70, from 2.10 to 1.40,",
            (await browser.Texts(".answer p"))[0],
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["In 2010 the mean age at birth was 32.5 years, as in 2000."],
            await browser.Texts("#the-long-view .sentences li")
        );
        Assert.DoesNotContain("The pace of postponement", await browser.Texts("h2"));
        Assert.Equal(
            [2.1, 2.03, 1.96, 1.89, 1.82, null, null, 1.61, 1.54, 1.47, 1.4],
            await browser.Read<double?[]>("drawn('totals', 0)")
        );
        Assert.False(await browser.Read<bool>("chart('totals').getOption().series[0].connectNulls"));
        Assert.Equal("Year 2003TFR1.890", await browser.Hover("totals", 3));
        Assert.Equal(["The TFR", "TFR"], await browser.Texts("#totals :is(h3, .legend bdi, .note)"));
        Assert.Equal(
            ["Rates by age", "A rate divides births by all women of an age."],
            await browser.Texts("#schedule :is(h3, .note)")
        );
    }

    [Fact]
    public async Task A_country_page_draws_the_tables_figures_with_their_flags()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Markup, "totals.order=2");
        Assert.StartsWith(OddCountries.Markup, await browser.Read<string>("document.title"), StringComparison.Ordinal);
        var shown = (await browser.Csv("totals")).FindAll(row => row["series"] == "PF");
        var table = Fertility
            .Table(OddCountries.Out, "period", "--countries", OddCountries.Markup, "--indicators", "pf")
            .FindAll(row => row.Order == "2");

        Assert.Equal(table.Select(row => (row.Year, row["flags"])), shown.Select(row => (row.Year, row["flags"])));
        Assert.All(table.Zip(shown), pair => Assert.Equal(pair.First.Value!.Value, pair.Second.Value!.Value, 5e-7));
        Assert.Equal(
            table.Select(row => row.Flags.Length > 0 ? "circle" : "none"),
            await browser.Read<string[]>(
                "chart('totals').getOption().series.find(line => line.color === COLOUR.red)"
                    + ".data.map(point => point.symbol)"
            )
        );
        Assert.Contains(
            "End of series: One of the last years, which move when data arrive.",
            await browser.Texts("#totals .flags li")
        );
    }

    [Fact]
    public async Task A_title_and_a_caption_follow_the_lines_that_are_drawn()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Whole);
        async Task<string> Words(string figure) => string.Join(' ', await browser.Texts($"#{figure} :is(h3, .note)"));
        Assert.Matches(
            "^The effect of timing and the effect of parities .*The parity effect is",
            await Words("effects")
        );
        Assert.Matches("observed and projected .*Projected from 1995.*A band is a 90% interval", await Words("cohort"));

        await browser.Do("press(fig('effects'), 'From parities'); press(fig('cohort'), 'Best estimate')");
        Assert.DoesNotContain("parit", await Words("effects"), StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("band", await Words("cohort"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_years_ahead_are_the_tables_beside_the_latest_eras_scores()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Whole, width: 375);
        Assert.Equal(
            ["What changed?", "The latest years, from monthly births", "The years ahead"],
            (await browser.Texts("h2"))[..3]
        );
        await AccessTests.AssertUsable(browser, 375);

        string[] ofWhole = ["--countries", Showcase.Whole, "--indicators", "tfr"];
        var nowcast = Assert.Single(Fertility.Table(Showcase.Out, "nowcast", ofWhole));
        Assert.Equal(
            [
                "1996",
                "6",
                Invariant($"{nowcast.Value:0.00}"),
                Invariant($"{nowcast.Number("lower"):0.00} to {nowcast.Number("upper"):0.00}"),
            ],
            Assert.Single(await browser.Table("Estimates from monthly"))[..4]
        );

        Assert.Contains("puts the TFR of 2001 at", (await browser.Texts("#the-years-ahead li"))[0]);
        var projected = Fertility.Table(
            Showcase.Out,
            "projection",
            [.. ofWhole, "--methods", "best", "--orders", "all"]
        );
        var drawn = (await browser.Csv("tfr-ahead")).FindAll(row => row["series"] == "Best estimate");
        Assert.Equal(projected.Select(row => (row.Year, row["flags"])), drawn.Select(row => (row.Year, row["flags"])));
        Assert.All(["value", "lower", "upper"], column =>
            Assert.All(projected.Zip(drawn), pair =>
                Assert.Equal(pair.First.Number(column)!.Value, pair.Second.Number(column)!.Value, 5e-6)
            )
        );

        foreach (var (method, setting) in new[] { ("best", "all"), ("stops", "smoothing.nvr=30") })
        {
            await browser.Pick("method", method);
            var latest = Fertility
                .Table(Showcase.Out, "period_accuracy", [.. ofWhole, "--methods", method])
                .Where(row => row["era"] != "all" && row["setting"] == setting)
                .GroupBy(row => row["horizon"], (_, eras) => eras.MaxBy(row => row["era"])!)
                .Select(row =>
                    Invariant($"{row["horizon"]} {row["era"]} {row["n"]}")
                    + Invariant($" {row.Number("error_pct"):0.0} {row.Number("ratio"):0.00}")
                )
                .ToList();
            Assert.Equal(4, latest.Count);
            Assert.Equal(
                latest,
                (await browser.Table("Scores from the latest"))
                    .Where(row => row[0] == "TFR")
                    .Select(row => string.Join(' ', row[1..6]))
            );
        }
    }

    [Fact]
    public async Task A_failed_country_says_so_and_leaves_the_cause_to_the_operator()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Failed);
        Assert.Equal(["The data failed a check, so there are no figures."], await browser.Texts(".banner"));
        Assert.Empty(await browser.Texts("figure"));

        var message = Fertility.Table(OddCountries.Out, "quality").First(row => row["check"] == "failed")["message"];
        Assert.Contains("totals.csv, line ", message, StringComparison.Ordinal);
        Assert.All(Directory.GetFiles(OddCountries.Site, "data-*"), file =>
            Assert.DoesNotContain(", line ", File.ReadAllText(file), StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_missing_file_is_shown_to_the_reader_and_fails_these_tests()
    {
        using var site = new TempFolder();
        Fertility.Call("report", "--out", OddCountries.Out, "--release", "sweep", "--to", site.Root).WithStatus(0);
        File.Delete(site["data-sweep.js"]);
        Assert.SkipWhen(Chromium.Executable is null, "chromium is not on the PATH");
        await Assert.ThrowsAsync<Xunit.Sdk.EmptyException>(() => browser.Open(site.Root, "index.html"));
        Assert.Contains(
            "data-sweep.js is missing",
            Assert.Single(await browser.Texts("[role=alert]")),
            StringComparison.Ordinal
        );
    }
}
