using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using FertilityPipeline.Reporting;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>The report on a phone, by keyboard, on paper and as files.</summary>
[Collection(nameof(Browser))]
public sealed class AccessTests(Browser browser)
{
    [Theory]
    [InlineData("index.html#panels.table=open", 1280)]
    [InlineData("scoreboard.html", 375)]
    [InlineData("sweep.html", 375)]
    [InlineData("backtest.html", 1280)]
    [InlineData("revisions.html", 375)]
    [InlineData("notes.html", 375)]
    public async Task A_page_passes_the_accessibility_checker(string address, int width)
    {
        await browser.Open(Showcase.Site, address, width);
        await AssertUsable(browser, width);
    }

    [Fact]
    public async Task The_checker_finds_a_fault_that_is_put_in()
    {
        await browser.Open(OddCountries.Site, $"country-{SiteFiles.IdOf(OddCountries.Failed)}.html");
        await browser.Do("document.querySelector('main').append(document.createElement('select'))");
        Assert.StartsWith("select-name", Assert.Single(await browser.AccessibilityFaults()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Notes_needs_no_scrolling_sideways_on_a_phone_and_says_how_to_cite()
    {
        await browser.Open(Showcase.Site, "notes.html", width: 375);
        Assert.Empty(
            await browser.Read<string[]>(
                "[...document.querySelectorAll('main *')].filter(node => node.getBoundingClientRect().right > 375)"
                    + ".map(node => node.textContent)"
            )
        );
        Assert.StartsWith(
            $"Fertility report, release second-edition ({Showcase.Release}) of ",
            (await browser.Texts("blockquote"))[0],
            StringComparison.Ordinal
        );

        var methods = Fertility.Table(Showcase.Out, "accuracy").Select(row => row["method"]).ToHashSet();
        Assert.Superset(methods, (await browser.Texts("#projection-methods code")).ToHashSet());
        Assert.Distinct(await browser.Texts("#projection-methods dd"));
        Assert.Contains(
            "12 values from 3 to 3000 ",
            await browser.Read<string>("fig('settings-of-the-sweep').textContent"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_keyboard_reaches_every_charts_values()
    {
        await browser.OpenCountry(OddCountries.Site, OddCountries.Plain);
        Assert.Equal((await browser.Texts("figure")).Length, (await browser.Texts("figure summary")).Length);
        await browser.Do("fig('totals').querySelector('.legend button').focus()");
        await browser.Press("Tab");
        await browser.Press("Enter");
        await browser.Press("Tab");
        Assert.Equal("The TFR, in births per woman", await browser.Read<string>("document.activeElement.ariaLabel"));
        Assert.Equal(
            ["2000 2.100", "2001 2.030", "2002 1.960", "2003 1.890", "2004 1.820", "2005 –"],
            (await browser.Table("The TFR, in")).Take(6).Select(row => string.Join(' ', row))
        );
    }

    [Fact]
    public async Task Paper_has_every_chart_at_its_width_and_no_buttons()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Plain, "totals.table=open", width: 700);
        var seen = await browser.ReadInPrint<int[]>(
            "['figure', '.paper svg', 'canvas, header, .downloads'].map(selector => "
                + "[...document.querySelectorAll(selector)].filter(node => node.checkVisibility()).length)"
                + ".concat(document.documentElement.scrollWidth)"
        );
        Assert.InRange(seen[0], 6, 20);
        Assert.Equal([seen[0], 0, 700], seen[1..]);
    }

    [Fact]
    public async Task A_download_says_what_it_holds_and_has_a_name_of_its_own()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Region);
        var row = (await browser.Csv("cohort")).First(each => each["series"] == "Postponement stops");
        Assert.Equal(
            [Showcase.Region, Showcase.RegionName, "Cohorts: Completed fertility", "Postponement stops", "1995"],
            new[] { "country", "name", "indicator", "method", "projected_from" }.Select(column => row[column])
        );
        Assert.Equal("smoothing.nvr=30; table.convention=papers", row["setting"]);
        Assert.Equal($"second-edition ({Showcase.Release})", row["release"]);

        var (name, content) = await browser.Download("cohort", "SVG");
        var image = XDocument.Parse(Encoding.UTF8.GetString(content));
        var words = string.Join(
            ' ',
            image.Descendants().Where(node => node.Name.LocalName == "text").Select(node => node.Value)
        );
        Assert.All(
            [Showcase.RegionName, row["indicator"], "Projected from: 1995.", row["setting"], row["release"]],
            fact => Assert.Contains(fact, words, StringComparison.Ordinal)
        );
        Assert.Contains(image.Descendants(), node =>
            node.Name.LocalName == "path" && node.Attribute("stroke")?.Value == "#0072b2"
        );
        Assert.Matches("^a-b-north-b_cohort_[a-z0-9_-]+[.]svg$", name);

        var png = (await browser.Download("lexis", "PNG")).Content;
        Assert.Equal(
            ("PNG", 2000),
            (Encoding.ASCII.GetString(png, 1, 3), BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)))
        );

        // Only a Greek letter, or the setting, tells these charts apart.
        List<string> names =
        [
            (await browser.Download("gamma", "CSV")).Name,
            (await browser.Download("delta", "CSV")).Name,
        ];
        await browser.Open(Showcase.Site, "sweep.html");
        names.AddRange(
            (await browser.Download("band-gamma", "CSV")).Name,
            (await browser.Download("band-delta", "CSV")).Name
        );
        await browser.Open(Showcase.Site, "backtest.html");
        names.Add((await browser.Download("error", "CSV")).Name);
        await browser.Pick("setting", "smoothing.nvr=3");
        names.Add((await browser.Download("error", "CSV")).Name);
        Assert.Distinct(names);
    }

    [Fact]
    public async Task A_download_names_each_changed_setting_and_an_outdated_sweep_says_so()
    {
        using var database = new SmallDatabase();
        async Task<string[]> BannersOfSweep()
        {
            database.Run("--set", "adjustment.variance=false");
            Fertility.Call("report", "--out", database.Out, "--to", database.Folder["site"]).WithStatus(0);
            await browser.Open(database.Folder["site"], "sweep.html");
            return await browser.Texts(".banner");
        }

        database.Sweep("--nvr", "10,100");
        Assert.Empty(await BannersOfSweep());
        database.Edit("A,2001,", _ => null);
        Assert.Contains("was made from other data", Assert.Single(await BannersOfSweep()));

        await browser.OpenCountry(database.Folder["site"], "A");
        Assert.Equal(
            "smoothing.nvr=30; table.convention=papers; adjustment.variance=false",
            (await browser.Csv("totals"))[0]["setting"]
        );
    }

    /// <summary>Nothing spills over, every figure is drawn, and the checker finds nothing.</summary>
    internal static async Task AssertUsable(Browser browser, int width)
    {
        Assert.Equal(width, await browser.Read<int>("document.documentElement.scrollWidth"));
        Assert.Equal((await browser.Texts("figure")).Length, (await browser.Texts(".chart canvas")).Length);
        Assert.Empty(await browser.AccessibilityFaults());
    }
}
