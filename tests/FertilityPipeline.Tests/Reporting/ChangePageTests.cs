using FertilityPipeline.Tests.Product;

namespace FertilityPipeline.Tests.Reporting;

/// <summary>A country's page must split a change as <c>decompose</c> does.</summary>
[Collection(nameof(Browser))]
public sealed class ChangePageTests(Browser browser)
{
    [Fact]
    public async Task Each_span_has_the_commands_measure_amounts_flags_and_words()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Broken);
        (int From, int To, string Measure, string Flags)[] spans =
        [
            (1975, 1985, "pf", ""),
            (1985, 1975, "pf", ""),
            (1965, 1991, "pf", "spans_gap"),
            (1993, 1994, "tfr_p_star", "break"),
            (1992, 1995, "tfr", "break"),
        ];
        foreach (var (from, to, measure, flags) in spans)
        {
            await browser.Do(Invariant($"pick('from', '{from}'); pick('to', '{to}')"));
            Assert.Equal((measure, flags), await AssertSameSplit(browser, Showcase.Out, Showcase.Broken, from, to));
        }
    }

    [Fact]
    public async Task Each_measure_that_the_command_takes_can_be_chosen()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Broken, "from=1962&to=1980");
        var offered = await browser.Options("measure");
        Assert.Equal(["pf", "tfr_p_star", "tfr_kp", "tfr_bf", "tfr_ko", "com_tfr", "patfr_sobotka", "tfr"], offered);
        foreach (var measure in offered)
        {
            await browser.Pick("measure", measure);
            await AssertSameSplit(browser, Showcase.Out, Showcase.Broken, 1962, 1980, "--measure", measure);
        }
    }

    [Fact]
    public async Task A_span_across_a_declared_break_is_refused_in_the_commands_words()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Broken);
        Assert.Equal("1981 1991", await browser.Read<string>("`${menu('from').value} ${menu('to').value}`"));
        foreach (var (from, to) in new[] { (1991, 1992), (1995, 1980) })
        {
            await browser.Do(Invariant($"pick('from', '{from}'); pick('to', '{to}')"));
            var refusal = Decompose(Showcase.Out, Showcase.Broken, from, to).WithStatus(2).Error.Trim();
            Assert.Equal(
                [refusal.Replace("error: CZE", "Czechia", StringComparison.Ordinal)],
                await browser.Texts(".refusal")
            );
            Assert.Empty(await browser.Texts("#what-changed figure, .answer"));
        }

        await browser.Pick("to", "1995");
        Assert.StartsWith("Both years are 1995.", (await browser.Texts(".refusal"))[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stale_populations_split_is_flagged()
    {
        await browser.OpenCountry(Showcase.Site, Showcase.Region, "from=1985&to=1990");
        Assert.Equal(("pf", "stale"), await AssertSameSplit(browser, Showcase.Out, Showcase.Region, 1985, 1990));
    }

    [Fact]
    public async Task A_store_of_the_first_format_has_its_split_and_its_sweep()
    {
        using var folder = new TempFolder();
        var output = FixtureTests.CopyTo(folder);
        Fertility.Call("report", "--out", output, "--to", folder["site"]).WithStatus(0);
        await browser.OpenCountry(folder["site"], "simulated-1", "from=2001&to=2003");
        await AssertSameSplit(browser, output, "simulated-1", 2001, 2003);
        Assert.Equal(["Simulated data: none of these figures is real."], await browser.Texts(".banner"));
        await browser.Open(folder["site"], "sweep.html");
        Assert.Contains("PF, all births", await browser.Texts("h3"));
        await browser.Open(folder["site"], "notes.html");
        Assert.Contains("now called the damped trend", Assert.Single(await browser.Texts("#projection-methods")));
    }

    [Fact]
    public async Task Damaged_results_cost_a_page_its_split_and_nothing_else()
    {
        using var database = new SmallDatabase();
        database.Run("--countries", "A");
        Array.ForEach(database.Files("artifacts/adjust"), File.Delete);
        Fertility.Call("report", "--out", database.Out, "--to", database.Folder["site"]).WithStatus(0);
        await browser.OpenCountry(database.Folder["site"], "A");
        Assert.Equal(["The stored results that a split needs are damaged."], await browser.Texts("#what-changed p"));
        Assert.Contains("PF", await browser.Texts("#totals .legend bdi"));
    }

    /// <summary>Holds the open page against the command, and returns their measure and flags.</summary>
    internal static async Task<(string Measure, string Flags)> AssertSameSplit(
        Browser browser,
        string output,
        string country,
        int from,
        int to,
        params string[] options
    )
    {
        var printed = Decompose(output, country, from, to, [.. options, "--format", "csv"]).WithStatus(0);
        var (rows, measure) = (Row.Parse(printed.Out), printed.Error.Trim().Split(' ')[^1]);
        Assert.Equal(measure, await browser.Read<string>("menu('measure').value"));
        Assert.Equal(
            rows[0].Flags,
            (await browser.Texts(".answer + .flags b")).Select(flag => flag[..^1].ToLowerInvariant().Replace(' ', '_'))
        );

        async Task AssertDrawn(string figure, int line, Func<Row, bool> isDrawn)
        {
            var drawn = await browser.Read<double[]>($"drawn('{figure}', {line})");
            var expected = rows.Where(isDrawn).Select(row => row.Number("change")!.Value);
            Assert.Equal(expected, drawn, (one, other) => Math.Abs(one - other) < 1e-6);
        }

        foreach (var (line, part) in rows.Select(row => row["part"]).Distinct().Index())
        {
            await AssertDrawn("change-by-age", line, row =>
                row["part"] == part && row["age"] != "all" && row.Order == "all"
            );
            var whole = rows.Single(row => row["part"] == part && row["age"] == "all" && row.Order == "all");
            var years = await browser.Read<double?[]>($"drawn('change-by-year', {line})");
            Assert.Equal(whole.Number("change")!.Value, years[from < to ? ^1 : 0]!.Value, 1e-6);
            if (measure != "tfr")
            {
                await AssertDrawn("change-by-order", line, row =>
                    row["part"] == part && row["age"] == "all" && row.Order != "all"
                );
            }
        }

        var words = Decompose(output, country, from, to, options)
            .WithStatus(0)
            .Out.TrimEnd()
            .Split("\n\n")[^1]
            .Split('\n');
        var shown = (await browser.Texts(".answer p")).Select(sentence => sentence.Replace('−', '-')).ToArray();
        if (measure == "tfr")
        {
            // The command's last sentence may advise on a setting, which a reader cannot change.
            Assert.Equal(words[..^1], shown[..^1]);
        }
        else
        {
            Assert.Equal(words, shown);
            await AssertDrawn("change-by-part", 0, row => row["age"] == "all" && row.Order == "all");
        }

        return (measure, rows[0]["flags"]);
    }

    private static CommandResult Decompose(string output, string country, int from, int to, params string[] options) =>
        Fertility.Call([
            "decompose",
            "--out",
            output,
            "--country",
            country,
            "--from",
            Invariant($"{from}"),
            "--to",
            Invariant($"{to}"),
            .. options,
        ]);
}
