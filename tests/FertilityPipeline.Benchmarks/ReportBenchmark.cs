using System.Diagnostics;
using FertilityPipeline.Reporting;
using FertilityPipeline.Tests.Reporting;

namespace FertilityPipeline.Benchmarks;

internal sealed class ReportBenchmark : Benchmark
{
    public override string Name => "report";

    public override string Description =>
        "the report of 500 simulated regions over 40 years: writing it, and opening its pages in Chromium";

    public override void Run(Bench bench)
    {
        var (input, output) = (bench.NewPath(), bench.NewPath());
        Bench.Fertility("simulate", "--out", input, "--countries", "500", "--years", "1980-2019", "--noise");
        Bench.Fertility(
            "run",
            Path.Combine(input, "simulated.csv"),
            "--out",
            output,
            "--set",
            "projection.base_years=last"
        );
        var written = Bench.Fertility("report", "--out", output);
        var site = new FileInfo(written.Out.TrimEnd()).Directory!;
        Console.WriteLine(
            $"  writing: {written}; the site takes {site.EnumerateFiles().Sum(file => file.Length) / 1e6:0} MB"
        );

        using var browser = Chromium.Launch().GetAwaiter().GetResult();
        async Task<Measurement> Open(string file)
        {
            // A new context has nothing cached.
            var context = await browser.CreateBrowserContextAsync();
            var page = await context.NewPageAsync();
            var clock = Stopwatch.StartNew();
            await page.GoToAsync(new Uri(Path.Combine(site.FullName, file)).AbsoluteUri);
            await page.WaitForSelectorAsync($"{Chromium.Idle}:not(:has([role=alert])) canvas");
            await page.EvaluateExpressionAsync(
                "new Promise(painted => requestAnimationFrame(() => setTimeout(painted)))"
            );
            var seconds = clock.Elapsed.TotalSeconds;
            Console.WriteLine(
                $"    {file}: {seconds:0.00} s, "
                    + $"of which the page's thread worked {(await page.MetricsAsync())["TaskDuration"]:0.00} s"
            );
            await context.CloseAsync();
            return new Measurement(seconds, 0, "");
        }

        bench.AtMost(
            "overview, seconds until drawn",
            Bench.Median(3, () => Open(Report.Index).GetAwaiter().GetResult()).Seconds,
            2
        );
        bench.AtMost(
            "a region's page, seconds until drawn",
            Bench
                .Median(3, () => Open($"country-{SiteFiles.IdOf("simulated-1")}.html").GetAwaiter().GetResult())
                .Seconds,
            2
        );
    }
}
