using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Revisions;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>
/// A backtest's release in a few lines: the methods from the most accurate down, and how far <c>best</c> can be
/// trusted.
/// </summary>
internal static class BacktestSummary
{
    private const int MaxRows = 40;

    public static void Print(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        var all = releases.Read(release, AccuracyTable.Schema);
        var rows = all.Where(row => all.Text("country")[row] == ReleaseTables.AllCountries);
        if (rows.RowCount == 0)
        {
            terminal.Warn(
                "No cohort was both seen from 15 to 40 and projected by every method, so nothing is scored. "
                    + "'fertility export --stage hindcast' shows what each gave."
            );
            return;
        }

        var (counts, ratios, coverage) = (rows.Integers("n"), rows.Numbers("ratio"), rows.Numbers("coverage"));
        var methods = Enumerable
            .Range(0, rows.RowCount)
            .GroupBy(row => (Method: rows.Text("method")[row], Setting: rows.Text("setting")[row]))
            .OrderBy(method => method.Average(row => ratios[row]))
            .ToList();
        double? ErrorAt(IEnumerable<int> method, int age) =>
            method
                .Where(row => rows.Integers("age")[row] == age)
                .Select(row => rows.Numbers("error_pct")[row])
                .FirstOrDefault();
        terminal.Print("Mean absolute error of births by 40, in percent, by the cohort's age in the base year:");
        terminal.Print();
        terminal.Print(
            ["method", .. TrendModel.ScoredAges.Select(Values.Text), "cases", "ratio to freeze"],
            methods
                .Take(MaxRows)
                .Select(method =>
                    (string[])
                        [
                            method.Key.Method
                                + (
                                    method.Key.Setting is SettingLabel.Default or SettingLabel.Every
                                        ? ""
                                        : $" {method.Key.Setting}"
                                ),
                            .. TrendModel.ScoredAges.Select(age => TextTable.Number(ErrorAt(method, age), "0.00")),
                            TextTable.Number(method.Sum(row => counts[row]), "0"),
                            TextTable.Number(method.Average(row => ratios[row]), "0.000"),
                        ]
                )
        );
        terminal.Print(methods.Count > MaxRows ? Invariant($"and {methods.Count - MaxRows} more\n") : "");

        var best = methods.Single(method => method.Key.Method == BestEstimate.Key);
        var covered = best.Sum(row => counts[row] * coverage[row]) / best.Sum(row => counts[row]);
        terminal.Print(
            Invariant(
                $"The {100 * Values.Number(release.Scope.Settings[Setting.Level.Key]):0.#}% "
                    + $"intervals of best cover {100 * covered:0.0}% of the outcomes."
            )
        );
        var fits = releases.Read(release, BestConstantsTable.Schema);
        var builtIn = Enumerable
            .Range(0, fits.RowCount)
            .Where(row => fits.Integers("fitted_on")[row] == 0)
            .Select(row => fits.Text("country")[row])
            .Except([ReleaseTables.AllCountries])
            .ToList();
        terminal.Print(
            builtIn.Count == 0
                ? "Each country is scored with constants and widths of best that were fitted on the others."
                : $"For {RunSummary.Few(builtIn)}, best has its built-in constants, "
                    + "which have seen the populations of the Human Fertility Database of 2014."
        );
    }
}
