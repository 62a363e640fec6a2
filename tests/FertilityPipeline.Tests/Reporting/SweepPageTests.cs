using System.Text.RegularExpressions;

namespace FertilityPipeline.Tests.Reporting;

[Collection(nameof(Browser))]
public sealed class SweepPageTests(Browser browser)
{
    [Fact]
    public async Task It_leads_with_what_the_command_prints_and_names_those_left_out()
    {
        await browser.Open(Showcase.Site, "sweep.html");
        var printed = Showcase.SweepSummary.Split('\n').Select(line => Regex.Replace(line.Trim(), " +", " ")).ToList();
        Assert.Equal("Where the conclusion depends on the setting", (await browser.Texts("h2"))[0]);
        Assert.Contains(Assert.Single(await browser.Texts(".answer p"))[..^1] + ":", printed);

        Dictionary<string, string> codes = new() { ["Sweden"] = "SWE", ["Czechia"] = "CZE" };
        Assert.Equal(
            printed.Where(line => Regex.IsMatch(line, "^[A-Z]{3}: [0-9]")),
            (await browser.Table("Years without a sure sign")).Select(row =>
                $"{codes[row[0]]}: {row[1].Replace('–', '-')}"
            )
        );
        Assert.Equal(
            printed.Where(line => Regex.IsMatch(line, "^(SWE|CZE) [A-Z]")),
            (await browser.Table("PF in the year")).Select(row => $"{codes[row[0]]} {string.Join(' ', row)}")
        );
        Assert.Contains(
            "12 values from 3 to 3000.",
            (await browser.Texts("#which-choice-matters dd"))[1],
            StringComparison.Ordinal
        );
        Assert.Equal(
            [
                "No women by parity, which this sweep’s indicators need: Switzerland.",
                $"Not part of this sweep: {Showcase.RegionName}.",
            ],
            await browser.Texts(".absent")
        );
    }

    [Fact]
    public async Task An_axis_is_measured_with_the_other_held_and_a_band_has_its_settings_flags()
    {
        await browser.Open(Showcase.Site, "sweep.html#axes.country=SWE&country=SWE");
        var rows = Fertility
            .Table(
                Showcase.Out,
                "period",
                "--release",
                "sweep",
                "--countries",
                "SWE",
                "--indicators",
                "pf",
                "--orders",
                "all"
            )
            .FindAll(row => row.Value is not null);
        double MeanRange(int heldAxis) =>
            rows.GroupBy(row => (row.Year, row["setting"].Split(';')[heldAxis]), row => row.Value!.Value)
                .Average(values => values.Max() - values.Min());
        var bars = (await browser.Csv("axes")).ToDictionary(row => row["choice"], row => row.Value!.Value);
        Assert.Equal(MeanRange(heldAxis: 0), bars["smoothing.nvr"], 1e-7);
        Assert.Equal(MeanRange(heldAxis: 1), bars["adjustment.variance"], 1e-7);

        var flags = rows.GroupBy(
                row => row.Year,
                (year, settings) =>
                    (year, Flags: string.Join(';', settings.SelectMany(row => row.Flags).Distinct().Order()))
            )
            .ToList();
        Assert.Contains((1995, "end_of_series"), flags);
        Assert.Equal(
            flags,
            (await browser.Csv("band-pf")).Where(row => row.Value is not null).Select(row => (row.Year, row["flags"]))
        );
        Assert.Contains("End of series:", await browser.Texts("#band-pf .flags b"));
    }

    [Fact]
    public async Task A_sweeps_band_spans_its_settings()
    {
        await browser.Open(OddCountries.Site, $"sweep.html#country={Uri.EscapeDataString(OddCountries.Markup)}");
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
        var floors = await browser.Read<double[]>("drawn('band-pf', 0)");
        var heights = await browser.Read<double[]>("drawn('band-pf', 1)");

        Assert.Equal(12, floors.Length);
        Assert.All(years, (values, i) =>
            Assert.InRange(
                Math.Abs(values.Min() - floors[i]) + Math.Abs(values.Max() - floors[i] - heights[i]),
                0,
                1e-5
            )
        );
        Assert.StartsWith(
            "30 of 30 series converged.",
            (await browser.Texts("#convergence p"))[0],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_map_of_failures_runs_along_the_rising_NVR()
    {
        using var folder = new TempFolder();
        Fertility.Sweep(Hfd2014.Input, folder["out"], "--countries", "NLD", "--nvr", "0.1,3,20");
        Fertility.Call("report", "--out", folder["out"], "--to", folder["site"]).WithStatus(0);
        await browser.Open(folder["site"], "index.html");
        var series = Fertility.Table(folder["out"], "convergence").ToLookup(row => row["nvr"]);
        Assert.Contains(series["0.1"], row => row["status"] == "not_converged");
        Assert.Equal(
            new[] { "0.1", "3", "20" }.Select(nvr =>
                (
                    "Netherlands",
                    nvr,
                    100.0 * series[nvr].Count(row => row["status"] != "converged") / series[nvr].Count()
                )
            ),
            (await browser.Csv("not-converged")).Select(row => (row["series"], row["nvr"], row.Value!.Value))
        );
    }
}
