namespace FertilityPipeline.Tests.Reporting;

[Collection(nameof(Browser))]
public sealed class OverviewTests(Browser browser)
{
    [Fact]
    public async Task Populations_stand_by_name_under_their_parents_and_are_found_by_name_or_code()
    {
        await browser.Open(Showcase.Site, "index.html");
        string[] inTree = ["Czechia", Showcase.RegionName, "Sweden", "Switzerland"];
        Assert.Equal(inTree, await browser.Texts("tbody a"));
        Assert.Equal(inTree, await browser.Read<string[]>("chart('panels').getOption().title.map(each => each.text)"));

        await browser.Type("[name=find]", "che");
        Assert.Equal(["Switzerland"], await browser.Texts("tbody a"));
        await browser.Type("[name=find]", "z");
        Assert.Equal(["No population matches “chez”."], await browser.Texts("#populations [role=status]"));
        await browser.Back();
        Assert.Equal(inTree, await browser.Texts("tbody a"));
    }

    [Fact]
    public async Task Typing_a_code_does_nothing_until_it_is_entered()
    {
        await browser.Open(Showcase.Site, "index.html#compare.with=SWE");
        await browser.Type("#compare-add", "CZE");
        Assert.Equal(["Sweden"], await browser.Texts("#side-by-side .legend bdi"));
        await browser.Press("Enter");
        Assert.Equal(["Sweden", "Czechia"], await browser.Texts("#side-by-side .legend bdi"));

        await browser.Type("#go", "sw");
        await browser.Press("Enter");
        Assert.Equal(["2 populations match. Choose one from the list."], await browser.Texts("header [role=status]"));
        await browser.Do("fig('go').value = ''");
        await browser.Type("#go", "CZE");
        Assert.Equal(["Fertility"], await browser.Texts("h1"));
        await browser.Press("Enter", leavesPage: true);
        Assert.Equal(["Czechia"], await browser.Texts("h1"));
        Assert.Equal([$"Its regions and groups: {Showcase.RegionName}."], await browser.Texts(".relatives p"));
    }

    [Theory]
    [InlineData("CHE", "CHE")]
    [InlineData("Swi", "CHE")]
    [InlineData("cze", "CZE")]
    public async Task A_word_typed_into_a_menu_finds_a_name_or_a_code_and_is_one_step_back(string word, string code)
    {
        await browser.Open(Showcase.Site, "scoreboard.html");
        var before = await browser.Read<string>("menu('country').value");
        await browser.Type("select[name=country]", word);
        Assert.Equal(code, await browser.Read<string>("menu('country').value"));
        await browser.Back();
        Assert.Equal(before, await browser.Read<string>("menu('country').value"));
    }

    [Fact]
    public async Task The_overview_sorts_filters_and_compares()
    {
        await browser.Open(OddCountries.Site, "index.html");
        await browser.Do(
            "press(document.querySelector('table'), 'TFR'); press(document.querySelector('table'), 'TFR')"
        );
        await browser.Pick("year", "2001");
        var highestFirst = Fertility
            .Table(OddCountries.Out, "comparison")
            .Where(row => row.Year == 2001)
            .OrderBy(row => row.Integer("tfr_rank"))
            .Select(row => row.Country.TrimStart('\''))
            .ToList();
        Assert.Equal(highestFirst.Append(OddCountries.Failed), await browser.Texts("tbody bdi"));
        Assert.Equal(["TFR"], await browser.Texts("[aria-sort=descending]"));
        Assert.Equal(
            highestFirst,
            await browser.Read<string[]>("chart('panels').getOption().title.map(each => each.text)")
        );

        await browser.Type("[name=find]", "россия");
        Assert.Equal([OddCountries.Plain], await browser.Texts("tbody bdi"));

        await browser.Pick("compare.indicator", "period-gamma");
        await browser.Do($"press(document, '{OddCountries.Formula} ×')");
        Assert.Equal([OddCountries.Markup], await browser.Texts("#side-by-side .legend bdi"));
        await browser.Type("#compare-add", OddCountries.Formula);
        await browser.Press("Enter");
        Assert.Contains(OddCountries.Markup, await browser.Hover("side-by-side", 4), StringComparison.Ordinal);
        Assert.Contains(await browser.Csv("side-by-side"), row =>
            row.Year == 1990
            && new[] { row["series"], row.Country, row["name"] }.All(cell => cell == $"'{OddCountries.Formula}")
        );
    }

    [Fact]
    public async Task A_comparison_starts_in_the_year_that_is_chosen()
    {
        await browser.Open(Showcase.Site, "index.html#compare.with=SWE&compare.order=2&compare.since=1980");
        var expected = Fertility
            .Table(
                Showcase.Out,
                "period",
                "--countries",
                "SWE",
                "--indicators",
                "tfr",
                "--orders",
                "2",
                "--years",
                "1980-1995"
            )
            .Select(row => row.Value!.Value);
        Assert.Equal(expected, await browser.Read<double[]>("drawn('side-by-side', 0)"), (one, other) =>
            Math.Abs(one - other) < 1e-6
        );
    }
}
