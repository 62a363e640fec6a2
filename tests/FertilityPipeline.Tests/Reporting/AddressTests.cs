using FertilityPipeline.Reporting;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>Every choice lives in the address, of pages that are opened from disk.</summary>
[Collection(nameof(Browser))]
public sealed class AddressTests(Browser browser)
{
    [Fact]
    public Task A_countrys_view_returns() =>
        AssertViewsReturn(
            $"country-{SiteFiles.IdOf(Showcase.Plain)}.html",
            "pick('from', '1982')",
            "pick('method', 'freeze')",
            "press(fig('tfr-ahead'), 'Observed')",
            "fig('schedule').querySelector('summary').click()"
        );

    [Fact]
    public Task The_overviews_view_returns() =>
        AssertViewsReturn(
            "index.html",
            "press(document.querySelector('table'), 'PF')",
            "pick('year', '1990')",
            "var box = document.querySelector('[name=find]'); box.value = 'e'; box.oninput()",
            "press(document, 'Czechia ×')",
            "pick('compare.indicator', 'period-mab')",
            "pick('compare.since', '1980')"
        );

    [Theory]
    [InlineData("scoreboard.html", "pick('country', 'CZE')")]
    [InlineData("sweep.html", "pick('order', '2')")]
    [InlineData("backtest.html", "pick('setting', 'smoothing.nvr=3')")]
    [InlineData("revisions.html", "pick('indicator', 'period-tfr')")]
    public Task The_other_pages_views_return(string file, string choice) => AssertViewsReturn(file, choice);

    [Fact]
    public async Task A_link_that_does_not_fit_the_release_says_so()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Plain, "from=1980&release=0123456789ab");
        Assert.Equal(["“1980” is not on offer here."], await browser.Texts(".lacking:not(:empty)"));
        Assert.StartsWith(
            "This link was made from release 0123456789ab. The page now shows release second-edition (",
            Assert.Single(await browser.Texts(".banner")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_page_left_open_takes_no_figures_of_a_later_release()
    {
        using var database = new SmallDatabase();
        var site = database.Folder["site"];
        string Publish(string nvr)
        {
            var release = database.Run("--nvr", nvr, "--indicators", "tfr,pf").Release;
            Fertility.Call("report", "--out", database.Out, "--to", site).WithStatus(0);
            return release;
        }

        Publish("3");
        await browser.Open(site, "index.html");
        var later = Publish("300");
        await Assert.ThrowsAsync<Xunit.Sdk.EmptyException>(() => browser.Pick("compare.indicator", "period-pf"));
        Assert.Contains("has been replaced", Assert.Single(await browser.Texts(".fault")), StringComparison.Ordinal);
        Assert.True(await browser.Read<bool>("fig('side-by-side').querySelector('.chart').hidden"));

        await browser.Open(site, await browser.Address());
        Assert.Equal(["PF, side by side"], await browser.Texts("#side-by-side h3"));
        Assert.Contains(later, (await browser.Texts("footer"))[0], StringComparison.Ordinal);
    }

    /// <summary>Each choice must change the view, which a reload, Back and a link must then give again.</summary>
    private async Task AssertViewsReturn(string file, params string[] choices)
    {
        await browser.Open(Showcase.Site, file);
        List<string> views = [await browser.Snapshot()];
        foreach (var choice in choices)
        {
            await browser.Do(choice);
            views.Add(await browser.Snapshot());
        }

        Assert.Distinct(views);
        var link = await browser.Address();
        await browser.Reload();
        Assert.Equal(views[^1], await browser.Snapshot());
        foreach (var earlier in views[..^1].AsEnumerable().Reverse())
        {
            await browser.Back();
            Assert.Equal(earlier, await browser.Snapshot());
        }

        await browser.Open(Showcase.Site, link);
        Assert.Equal(views[^1], await browser.Snapshot());
    }
}
