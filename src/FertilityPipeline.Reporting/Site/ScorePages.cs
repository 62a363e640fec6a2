using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The data of the scoreboard and of the backtest's page: tables of scores, in which the country <c>all</c> pools the
/// others. The pages know the pool by an empty code, which no population can have.
/// </summary>
internal static class ScorePages
{
    public static void WriteScoreboard(ReleaseRows run, SiteFiles site) =>
        WriteScores(run, "scoreboard", site, [EvaluationTable.Schema], _ => "None of its years can be scored");

    public static void WriteBacktest(ReleaseRows backtest, SiteFiles site)
    {
        var (scope, countries) = (backtest.Manifest.Scope, backtest.Manifest.Countries);
        var withParities = countries
            .Where(country => country.Observations.ParityYears.Count > 0)
            .Select(country => country.Code)
            .ToHashSet();
        WriteScores(
            backtest,
            "backtest",
            site,
            [AccuracyTable.Schema, AccuracyTable.ByEra, PeriodAccuracyTable.Schema],
            place =>
                withParities.Count == 0 ? "Too short a series to project from a past year and see the outcome"
                : withParities.Contains(place.Code) ? "Too few years of women by parity to be scored"
                : "No women by parity, which some of the methods that are compared need"
        );

        var settings = new Settings(StoredRequest.Completed(scope.Settings));
        var points = scope.Grid.Count == 0 ? [] : SettingText.PointsOf(scope.Grid);
        var usual = points.MaxBy(point => point.Values.Count(axis => scope.Settings.Contains(axis)));
        site.Append(
            "backtest",
            "design",
            [
                new BacktestDesign(
                    points.ConvertAll(point => point.Label),
                    usual?.Label,
                    settings[Setting.Refit] == Setting.RealTime,
                    WithBuiltInConstants(backtest),
                    settings.Integer(Setting.BacktestMonths)
                ),
            ]
        );
    }

    private static void WriteScores(
        ReleaseRows release,
        string page,
        SiteFiles site,
        ReleaseTable[] tables,
        Func<Place, string> whyAbsent
    )
    {
        HashSet<string> scored = [];
        foreach (var table in tables)
        {
            foreach (var (label, rows) in release.ByCountry(table.Name))
            {
                scored.Add(label);
                site.Append($"{page}-{SiteFiles.IdOf(label)}", table.Name, json => json.WriteRows(rows));
            }
        }

        Place WithScores(Place place)
        {
            var label = ReleaseTables.CountryOrPooled(place.Code.Length == 0 ? null : place.Code);
            return place with
            {
                Id = SiteFiles.IdOf(label),
                Absence = scored.Contains(label) ? null : whyAbsent(place),
            };
        }

        Place[] pool = scored.Contains(ReleaseTables.AllCountries) ? [new("", "All, pooled")] : [];
        site.Append(page, "places", pool.Concat(release.Places).Select(WithScores));
    }

    /// <summary>The populations for which <c>best</c> was not fitted anew.</summary>
    private static List<string> WithBuiltInConstants(ReleaseRows backtest)
    {
        var labels = backtest
            .ByCountry(BestConstantsTable.Schema.Name)
            .Where(fit => fit.Rows.Integers("fitted_on")[0] == 0)
            .Select(fit => fit.Country)
            .ToHashSet();
        var codes = backtest.Manifest.Countries.Select(country => country.Code);
        return [.. codes.Where(code => labels.Contains(ReleaseTables.CountryOrPooled(code)))];
    }

    /// <param name="Settings">The labels of its grid; none without one.</param>
    /// <param name="Usual">The one that is nearest to the settings of a run.</param>
    /// <param name="IsRealTime">Whether constants saw only what was known in each base year.</param>
    /// <param name="BuiltIn">The populations that were scored with the built-in constants.</param>
    /// <param name="Months">The months after a base year whose births were known.</param>
    private sealed record BacktestDesign(
        IReadOnlyList<string> Settings,
        string? Usual,
        bool IsRealTime,
        IReadOnlyList<string> BuiltIn,
        int Months
    );
}
