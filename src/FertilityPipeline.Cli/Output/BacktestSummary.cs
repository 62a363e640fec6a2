using FertilityPipeline.Demography;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Cli;

/// <summary>
/// A backtest's release in a few lines: the methods from the most accurate down, and how far <c>best</c> can be
/// trusted. The latest era stands beside the whole, since users project from today.
/// </summary>
internal static class BacktestSummary
{
    private const int MaxRows = 40;

    public static void Print(Terminal terminal, ReleaseStore releases, ReleaseManifest release)
    {
        List<PooledScore> Read(ReleaseTable table) => PooledScore.In(releases.Read(release, table));
        var cohorts = Read(AccuracyTable.Schema);
        if (cohorts.Count == 0)
        {
            terminal.Warn(
                "No cohort was both seen from 15 to 40 and projected by every method, so nothing is scored. "
                    + "'fertility export --stage hindcast' shows what each gave."
            );
            return;
        }

        var eras = Read(AccuracyTable.ByEra);
        var latestEra = PooledScore.LatestEra(eras);
        var latest = eras.FindAll(score => score.Era == latestEra);
        PrintCohorts(terminal, cohorts, latest);
        PrintPeriods(terminal, Read(PeriodAccuracyTable.Schema));

        var level = 100 * Values.Number(release.Scope.Settings[Setting.Level.Key]);
        if (Covered(cohorts) is { } covered)
        {
            var lately = Covered(latest) is { } share ? Invariant($", and {share:0.0}% in {latestEra}") : "";
            terminal.Print(
                Invariant($"The {level:0.#}% intervals of best cover {covered:0.0}% of the cohorts' outcomes{lately}.")
            );
        }

        terminal.Print(OriginOfConstants(releases, release));
    }

    private static void PrintCohorts(Terminal terminal, List<PooledScore> whole, List<PooledScore> latest)
    {
        var methods = whole.GroupBy(score => score.Label).OrderBy(MeanRatio).ToList();
        string ErrorAt(IEnumerable<PooledScore> method, int age) =>
            TextTable.Number(method.FirstOrDefault(score => score.Step == age)?.Errors.Error, "0.00");
        string[] Row(IGrouping<string, PooledScore> method) =>
            [
                method.Key,
                .. TrendModel.ScoredAges.Select(age => ErrorAt(method, age)),
                TextTable.Number(method.Sum(score => score.Errors.Cases), "0"),
                TextTable.Number(MeanRatio(method), "0.000"),
                TextTable.Number(MeanRatio(latest.Where(score => score.Label == method.Key)), "0.000"),
            ];

        var (era, ages) = (latest[0].Era, latest.Select(score => score.Step).Distinct().Order());
        terminal.Print("Mean absolute error of births by 40, in percent, by the cohort's age in the base year:");
        terminal.Print();
        terminal.Print(
            ["method", .. TrendModel.ScoredAges.Select(Values.Text), "cases", "ratio to freeze", $"in {era}"],
            methods.Take(MaxRows).Select(Row)
        );
        terminal.Print(methods.Count > MaxRows ? Invariant($"and {methods.Count - MaxRows} more\n") : "");
        terminal.Print(
            $"The base years {era} can be scored only at age {string.Join(", ", ages.Select(Values.Text))}."
        );
        terminal.Print();
    }

    private static void PrintPeriods(Terminal terminal, List<PooledScore> scores)
    {
        var horizons = scores
            .Where(score => score is { Method: BestEstimate.Key, Indicator: ForecastFigure.Tfr })
            .GroupBy(score => score.Step)
            .Select(eras =>
                (
                    Whole: eras.Single(score => score.Era == Era.All),
                    Latest: eras.Single(score => score.Era == PooledScore.LatestEra(eras))
                )
            )
            .ToList();
        static string[] Row(PooledScore whole, PooledScore latest) =>
            [
                Values.Text(whole.Step),
                TextTable.Number(whole.Errors.Error, "0.00"),
                TextTable.Number(whole.Errors.Cases, "0"),
                TextTable.Number(whole.Errors.Ratio, "0.000"),
                latest.Era,
                TextTable.Number(latest.Errors.Ratio, "0.000"),
            ];

        terminal.Print("The TFR by best:");
        terminal.Print();
        terminal.Print(
            ["years ahead", "error, %", "cases", "ratio to the last value", "latest era", "ratio in it"],
            horizons.Select(horizon => Row(horizon.Whole, horizon.Latest))
        );
        terminal.Print();
        PrintWithoutSkill(terminal, "Over all base years", horizons.Select(horizon => horizon.Whole));
        PrintWithoutSkill(terminal, "In the latest era", horizons.Select(horizon => horizon.Latest));
    }

    private static void PrintWithoutSkill(Terminal terminal, string when, IEnumerable<PooledScore> horizons)
    {
        var steps = horizons.Where(score => score.Errors.Ratio >= 1).Select(score => Values.Text(score.Step)).ToList();
        if (steps.Count > 0)
        {
            var years = steps is ["1"] ? "year" : "years";
            terminal.Print($"{when}, best does not beat the last TFR {string.Join(", ", steps)} {years} ahead.");
        }
    }

    private static double? MeanRatio(IEnumerable<PooledScore> ages) => ages.Average(score => score.Errors.Ratio);

    /// <summary>In percent. Null if <c>best</c> has no intervals.</summary>
    private static double? Covered(List<PooledScore> scores)
    {
        var ofBest = scores.FindAll(score => score is { Method: BestEstimate.Key, Errors.Coverage: not null });
        var covered = ofBest.Sum(score => score.Errors.Cases * score.Errors.Coverage);
        return ofBest.Count == 0 ? null : 100 * covered / ofBest.Sum(score => score.Errors.Cases);
    }

    private static string OriginOfConstants(ReleaseStore releases, ReleaseManifest release)
    {
        if (release.Scope.Settings[Setting.Refit.Key] == Setting.RealTime)
        {
            return "Each base year is scored with constants and widths that were fitted on the outcomes known by then. "
                + "Where those were too few, there is no interval.";
        }

        var fits = releases.Read(release, BestConstantsTable.Schema);
        var builtIn = Enumerable
            .Range(0, fits.RowCount)
            .Where(row => fits.Integers("fitted_on")[row] == 0)
            .Select(row => fits.Text("country")[row])
            .Except([ReleaseTables.AllCountries])
            .ToList();
        return builtIn.Count == 0
            ? "Each country is scored with constants and widths of best that were fitted on the others, "
                + "later years included."
            : $"For {RunSummary.Few(builtIn)}, best has its built-in constants, "
                + "which have seen the populations of the Human Fertility Database.";
    }
}
