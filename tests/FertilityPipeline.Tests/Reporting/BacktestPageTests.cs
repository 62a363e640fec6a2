namespace FertilityPipeline.Tests.Reporting;

[Collection(nameof(Browser))]
public sealed class BacktestPageTests(Browser browser)
{
    [Fact]
    public async Task Each_setting_shows_all_methods()
    {
        await browser.Open(Showcase.Site, "backtest.html");
        Assert.Equal(["smoothing.nvr=3", "smoothing.nvr=30", "smoothing.nvr=100"], await browser.Options("setting"));
        Assert.Equal("smoothing.nvr=30", await browser.Read<string>("menu('setting').value"));

        var pooled = Fertility.Table(Showcase.Out, "accuracy").FindAll(row => row.Country == "all");
        foreach (var setting in new[] { "smoothing.nvr=30", "smoothing.nvr=3" })
        {
            await browser.Pick("setting", setting);
            Assert.Equal(
                pooled.DistinctBy(row => row["method"]).Count(),
                (await browser.Texts("#error .legend bdi")).Length
            );
            foreach (
                var (line, method, own) in new[]
                {
                    (0, "best", "all"),
                    (1, "stops", setting),
                    (2, "continues", setting),
                }
            )
            {
                var errors = pooled
                    .Where(row => row["method"] == method && row["setting"] == own)
                    .Select(row => row.Number("error_pct")!.Value);
                Assert.Equal(errors, await browser.Read<double[]>($"drawn('error', {line})"), (one, other) =>
                    Math.Abs(one - other) < 1e-4
                );
            }
        }
    }

    [Fact]
    public async Task It_warns_as_the_command_does_and_names_those_left_out()
    {
        await browser.Open(Showcase.Site, "backtest.html");
        const string Seen = "built-in constants, which have seen the populations of the Human Fertility Database.";
        Assert.Contains($"For SWE, best has its {Seen}", Showcase.BacktestSummary, StringComparison.Ordinal);
        Assert.Matches($"^For Sweden, “Best estimate” .* {Seen}", Assert.Single(await browser.Texts(".banner")));
        Assert.Equal(
            [
                "No women by parity, which some of the methods that are compared need: Switzerland.",
                $"Not part of this backtest: Czechia, {Showcase.RegionName}.",
            ],
            await browser.Texts(".absent")
        );
    }
}
