using System.Buffers.Binary;
using System.Text;

namespace FertilityPipeline.Tests.Reporting;

public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    private const string Totals = "The TFR, the adjusted";

    [Fact]
    public async Task Every_page_draws_on_a_phone_without_spilling_over()
    {
        foreach (var file in Directory.GetFiles(OddCountries.Site, "*.html").Select(path => Path.GetFileName(path)))
        {
            await browser.Open(OddCountries.Site, file, width: 360);
            Assert.Single(await browser.Texts("h1"));
            Assert.Equal((file, 360), (file, await browser.Read<int>("document.documentElement.scrollWidth")));
            Assert.Equal(
                await browser.Read<int>("texts('figure').length"),
                await browser.Read<int>("texts('.chart canvas, .empty:not([hidden])').length")
            );
        }
    }

    [Fact]
    public async Task A_country_with_only_a_TFR_shows_its_figures_and_its_gap()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Plain);
        Assert.Equal([OddCountries.Plain], await browser.Texts("h1"));
        Assert.Equal(
            [
                "In 2010 the TFR was 1.40 births per woman, down from 2.10 in 2000.",
                "In 2010 the mean age at birth was 32.5 years, as in 2000.",
            ],
            await browser.Texts(".sentences li")
        );
        Assert.DoesNotContain("The pace of postponement", await browser.Texts("h2"));
        Assert.Equal(
            [2.1, 2.03, 1.96, 1.89, 1.82, null, null, 1.61, 1.54, 1.47, 1.4],
            await browser.Read<double?[]>($"drawn('{Totals}', 0)")
        );
        Assert.False(await browser.Read<bool>($"chart('{Totals}').getOption().series[0].connectNulls"));
        Assert.Equal("Year 2003TFR1.890", await browser.Hover(Totals, 3));
    }

    [Fact]
    public async Task A_country_page_draws_the_tables_figures_with_their_flags()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Markup);
        Assert.StartsWith(OddCountries.Markup, await browser.Read<string>("document.title"), StringComparison.Ordinal);
        await browser.Do($"pick(fig('{Totals}'), 'Birth order', '2')");
        var shown = Row.Parse(Encoding.UTF8.GetString(await browser.Download(Totals, "CSV")).TrimStart('\uFEFF'))
            .Where(row => row["series"] == "PF")
            .ToList();
        var table = Fertility
            .Table(OddCountries.Out, "period", "--countries", OddCountries.Markup, "--indicators", "pf")
            .Where(row => row.Order == "2")
            .ToList();

        Assert.Equal(table.Select(row => (row.Year, row["flags"])), shown.Select(row => (row.Year, row["flags"])));
        Assert.All(table.Zip(shown), pair => Assert.Equal(pair.First.Value!.Value, pair.Second.Value!.Value, 5e-7));
        Assert.Equal(
            table.Select(row => row.Flags.Length > 0 ? "circle" : "none"),
            await browser.Read<string[]>(
                $"chart('{Totals}').getOption().series.find(line => line.color === "
                    + "COLOUR.red).data.map(point => point.symbol)"
            )
        );
        Assert.Contains(
            "end_of_series One of the last years, which move when data arrive.",
            await browser.Texts(".flags li")
        );

        var image = await browser.Download("Every age", "PNG");
        Assert.Equal(
            ("PNG", 2000),
            (Encoding.ASCII.GetString(image, 1, 3), BinaryPrimitives.ReadInt32BigEndian(image.AsSpan(16)))
        );
    }

    [Fact]
    public async Task A_failed_country_says_why()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Failed);
        Assert.Contains("totals.csv", Assert.Single(await browser.Texts(".banner li")), StringComparison.Ordinal);
        Assert.Empty(await browser.Texts("figure"));
    }

    [Fact]
    public async Task The_overview_sorts_filters_and_compares()
    {
        await browser.Open(OddCountries.Site, "index.html");
        await browser.Do(
            "pick(document, 'Year', '2001'); press(document.querySelector('table'), 'TFR'); "
                + "press(document.querySelector('table'), 'TFR')"
        );
        var highestFirst = Fertility
            .Table(OddCountries.Out, "comparison")
            .Where(row => row.Year == 2001)
            .OrderBy(row => row.Integer("tfr_rank"))
            .Select(row => row.Country.TrimStart('\''))
            .ToList();
        Assert.Equal(highestFirst.Append(OddCountries.Failed), await browser.Texts("tbody bdi"));
        Assert.Equal(
            highestFirst,
            await browser.Read<string[]>("chart('The TFR').getOption().title.map(title => title.text)")
        );

        await browser.Do("const find = document.querySelector('input'); find.value = 'россия'; find.oninput()");
        Assert.Equal([OddCountries.Plain], await browser.Texts("tbody bdi"));

        await browser.Do($"pick(document, 'Indicator', 'period-gamma'); press(document, '{OddCountries.Formula} ×')");
        Assert.Equal(
            [OddCountries.Markup],
            await browser.Read<string[]>(
                "[...fig('Countries side').querySelectorAll('.legend bdi')].map(node => node.textContent)"
            )
        );
        await browser.Do($"pick(document, 'Add a country', '{OddCountries.Formula}')");
        Assert.Contains(OddCountries.Markup, await browser.Hover("Countries side", 4), StringComparison.Ordinal);
        Assert.Contains(
            $"\n'{OddCountries.Formula},1990,",
            Encoding.UTF8.GetString(await browser.Download("Countries side", "CSV")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_sweeps_band_spans_its_settings()
    {
        await browser.Open(OddCountries.Site, "sweep.html");
        var years = Fertility
            .Table(
                OddCountries.Out,
                "period",
                "--release",
                "sweep",
                "--countries",
                OddCountries.Markup,
                "--indicators",
                "pf"
            )
            .Where(row => row.Order == "all")
            .GroupBy(row => row.Year, row => row.Value!.Value)
            .ToList();
        var (floors, heights) = (
            await browser.Read<double[]>("chart('PF').getOption().series[0].data"),
            await browser.Read<double[]>("chart('PF').getOption().series[1].data")
        );

        Assert.Equal(12, floors.Length);
        Assert.All(years, (values, i) =>
            Assert.InRange(
                Math.Abs(values.Min() - floors[i]) + Math.Abs(values.Max() - floors[i] - heights[i]),
                0,
                1e-5
            )
        );
        Assert.Equal(
            ["3", "30", "300"],
            await browser.Read<string[]>("chart('Series that').getOption().xAxis[0].data")
        );
        Assert.Contains(
            "30 of 30 series converged.",
            await browser.Read<string>("fig('Series that').textContent"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_diff_shows_each_cause_beside_the_runs_that_it_concerns()
    {
        using var database = new SmallDatabase();
        var site = database.Folder["site"];
        string Run(string nvr) => database.Run("--nvr", nvr, "--indicators", "pf").Release;
        Fertility.Call("diff", Run("3"), Run("300"), "--out", database.Out).WithStatus(0);
        Fertility.Call("report", "--out", database.Out, "--to", site).WithStatus(0);
        await browser.Open(site, "revisions.html");
        await browser.Do("pick(document, 'Country', 'B')");

        var changes = database
            .Table("revisions", "--countries", "B")
            .Where(row => row.Order == "all")
            .Select(row => row.Number("change")!.Value)
            .ToList();
        var bars = await browser.Read<double[]>("drawn('The change', 0)");
        Assert.Equal((12, 12), (changes.Count, bars.Length));
        Assert.All(changes, (change, i) => Assert.Equal(change, bars[i], 1e-6));
        Assert.Equal(["Changed settings", "Before", "After"], await browser.Texts(".legend bdi"));

        Run("30");
        Fertility.Call("report", "--out", database.Out, "--to", site).WithStatus(0);
        Assert.False(File.Exists(Path.Combine(site, "revisions.html")));
    }

    [Fact]
    public async Task A_backtest_and_a_country_with_only_deaths_have_their_pages()
    {
        using var folder = new TempFolder();
        Fertility
            .Call(
                "backtest",
                Fertility.Simulate(folder["in"], "--countries", "1", "--years", "1960-1995"),
                "--out",
                folder["out"]
            )
            .WithStatus(0);
        Fertility.Run(
            Repository.Shared("data/hmd"),
            folder["out"],
            "--countries",
            "SWE",
            "--years",
            "2010-2020",
            "--indicators",
            "e0"
        );
        Fertility.Call("report", "--out", folder["out"], "--to", folder["site"]).WithStatus(0);

        await browser.Open(folder["site"], "backtest.html");
        var errors = Fertility
            .Table(folder["out"], "accuracy")
            .Where(row => (row.Country, row["method"]) == ("all", "best"))
            .Select(row => row.Number("error_pct")!.Value)
            .ToList();
        var line = await browser.Read<double[]>("drawn('Error', 0)");
        Assert.Equal(errors.Count, line.Length);
        Assert.All(errors, (error, i) => Assert.Equal(error, line[i], 1e-4));
        Assert.Equal(["Simulated data: none of these figures is real."], await browser.Texts(".banner"));

        await browser.OpenCountry(folder["site"], "SWE");
        Assert.Equal(
            ["In 2020 life expectancy at birth was 84.3 years, up from 83.5 in 2010."],
            await browser.Texts(".sentences li")
        );
        Assert.Empty(await browser.Texts(".banner"));
    }

    [Fact]
    public async Task Sweden_reads_as_the_Human_Fertility_Database_published_it()
    {
        using var site = new TempFolder();
        Fertility.Call("report", "--out", Hfd2014.Database, "--to", site.Root).WithStatus(0);
        await browser.OpenCountry(site.Root, "SWE");
        var sentences = await browser.Texts(".sentences li");
        Assert.Equal("In 2011 the TFR was 1.90 births per woman, up from 1.58 in 2001.", sentences[0]);

        // It published 2.030, from cohort data that our input lacks.
        Assert.Matches("^Women born in 1961 had 2.0[234] children on average.", sentences[3]);
        Assert.Contains("Cohorts, shifted", await browser.Texts(".legend bdi"));
        Assert.Equal("Data: Human Fertility Database (CC BY 4.0).", (await browser.Texts("footer p"))[0]);

        await browser.Open(site.Root, "scoreboard.html");
        var pf = Fertility
            .Table(Hfd2014.Database, "evaluation", "--indicators", "pf")
            .Single(row => (row.Country, row.Order, row["sample"]) == ("all", "all", "all"));
        Assert.Equal(
            ["PF", pf["n"], Invariant($"{pf.Number("gap_pct"):0.0}")],
            (await browser.Texts("td")).SkipWhile(text => text != "PF").Take(3)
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
