using FertilityPipeline.Reporting;

namespace FertilityPipeline.Tests.Reporting;

[Collection(nameof(Browser))]
public sealed class RevisionsPageTests(Browser browser)
{
    [Fact]
    public async Task Releases_corrections_and_dropped_years_are_told_in_words()
    {
        await browser.Open(Showcase.Site, "revisions.html");
        Assert.Matches(
            @"^From release first-edition \(\w{12}\) to release second-edition \(",
            (await browser.Texts(".lead"))[0]
        );
        var causes = (await browser.Texts("dt"))
            .Zip(await browser.Texts("dd"))
            .ToLookup(pair => pair.First, pair => pair.Second);
        Assert.Equal(["Dropped 1980. Switzerland"], causes["Years added or dropped"]);
        Assert.Equal(
            [
                "Newly declared. Correction of the births of 1990 at age 25, birth order 1, "
                    + $"multiplied by 1.02: {Showcase.Reason} Sweden",
            ],
            causes["Changed settings"]
        );
    }

    [Fact]
    public async Task A_diff_shows_each_cause_beside_the_run_that_it_leads_to()
    {
        using var database = new SmallDatabase();
        var site = database.Folder["site"];
        string Run(string nvr) => database.Run("--nvr", nvr, "--indicators", "pf").Release;
        Fertility.Call("diff", Run("3"), Run("300"), "--out", database.Out).WithStatus(0);
        Fertility.Call("report", "--out", database.Out, "--to", site).WithStatus(0);
        await browser.Open(site, "revisions.html#country=B");

        var changes = database
            .Table("revisions", "--countries", "B")
            .Where(row => row.Order == "all")
            .Select(row => row.Number("change")!.Value)
            .ToList();
        var bars = await browser.Read<double[]>("drawn('by-cause', 0)");
        Assert.Equal((12, 12), (changes.Count, bars.Length));
        Assert.All(changes, (change, i) => Assert.Equal(change, bars[i], 1e-6));
        Assert.Equal(["Changed settings", "Before", "After"], await browser.Texts(".legend bdi"));

        Run("30");
        Fertility.Call("report", "--out", database.Out, "--to", site).WithStatus(0);
        Assert.False(File.Exists(Path.Combine(site, "revisions.html")));
    }

    [Fact]
    public async Task A_candidates_figures_reach_no_report_but_its_own_until_it_is_promoted()
    {
        using var database = new SmallDatabase();
        using var served = new CurrentReport(database.Out);
        void Call(params string[] arguments) => Fertility.Call([.. arguments, "--out", database.Out]).WithStatus(0);
        void AssertRevisions(bool areShown)
        {
            Call("report");
            using var page = served.Open("revisions.html");
            Assert.Equal((areShown, areShown), (database.Files("report", "data-revis*").Length > 0, page is not null));
        }

        database.Run("--nvr", "3", "--indicators", "pf");
        database.Run("--nvr", "300", "--indicators", "pf", "--candidate");
        Call("diff", "candidate", "run");
        AssertRevisions(areShown: false);
        Call("diff", "run", "candidate");
        AssertRevisions(areShown: false);

        Call("report", "--release", "candidate", "--to", database.Folder["draft"]);
        await browser.Open(database.Folder["draft"], "revisions.html");
        Assert.StartsWith("A draft", Assert.Single(await browser.Texts(".banner")), StringComparison.Ordinal);

        Call("releases", "promote");
        AssertRevisions(areShown: true);
        Call("releases", "rollback");
        AssertRevisions(areShown: false);
    }
}
