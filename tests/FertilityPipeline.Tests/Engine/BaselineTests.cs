using System.Diagnostics;

namespace FertilityPipeline.Tests.Engine;

/// <summary>A second implementation, in R, on the intensities of 14 countries.</summary>
public class BaselineTests
{
    [Theory]
    [InlineData("10,30,100", "anderson", true)]
    [InlineData("0.1,1,3", "anderson", false)]
    [InlineData("10", "plain", false)]
    public void Every_solution_that_R_finds_is_ours_too(string nvrs, string solver, bool solvesAll)
    {
        var input = Path.Combine(Hfd2014.Input, "mi.txt");
        var script = Repository.Shared("baseline/kohler_ortega.R");
        var rscript = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "Rscript"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(rscript is null, "Rscript is not installed");
        var start = new ProcessStartInfo(rscript, [script, input, nvrs, solver])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var theirs = Row.Parse(Process.Start(start)!.Finish().WithStatus(0).Out);

        using var folder = new TempFolder();
        Fertility.Sweep(
            input,
            folder.Root,
            "--nvr",
            nvrs,
            "--indicators",
            "gamma,delta,pf",
            "--set",
            $"adjustment.solver={solver}"
        );
        var ours = Fertility
            .Table(folder.Root, "period")
            .ToDictionary(row => (row["setting"], row.Country, row.Year, row.Order, row.Indicator), row => row.Value);
        var converged = Fertility
            .Table(folder.Root, "convergence")
            .Where(row => row["status"] == "converged")
            .CountBy(row => row["nvr"])
            .ToDictionary();
        foreach (var rows in theirs.GroupBy(row => row["nvr"]))
        {
            var solved = rows.Where(row => row["gamma"] != "NA").DistinctBy(row => (row.Country, row.Order)).Count();
            TestContext.Current.TestOutputHelper!.WriteLine(
                Invariant($"NVR {rows.Key}: R solves {solved} series, and we solve {converged[rows.Key]}")
            );
            Assert.InRange(converged[rows.Key], solvesAll ? 70 : solved, 70);
            Gaps.AtMost(
                1e-9,
                $"γ, δ and PF at NVR {rows.Key}",
                from row in rows
                from indicator in new[] { "gamma", "delta", "pf" }
                where row[indicator] != "NA"
                select ours[($"smoothing.nvr={rows.Key}", row.Country, row.Year, row.Order, indicator)]
                    - row.Number(indicator)
                    ?? double.NaN
            );
        }
    }
}
