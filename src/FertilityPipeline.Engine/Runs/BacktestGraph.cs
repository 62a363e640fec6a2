using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// The jobs of a backtest: the fits, each country's projections from its past years and its revisions, then their
/// scores.
/// </summary>
internal static class BacktestGraph
{
    public const int MaxSettings = 200;

    private const int SettingsPerJob = 20;

    /// <summary>Refuses a grid that is too large, or whose settings would not be scored on the same data.</summary>
    public static void Check(Grid grid)
    {
        if (
            grid.Axes.FirstOrDefault(axis => (Setting.Find(axis.Key)!.Step & (Step.Orders | Step.Intensities)) != 0) is
            { } axis
        )
        {
            throw new RefusedInputException(
                $"{axis.Key} changes the data that are scored, so it cannot be an axis of a backtest. "
                    + "Run one backtest for each value."
            );
        }

        if (grid.Axes.Aggregate(1L, (count, each) => count * each.Values.Count) is > MaxSettings and var size)
        {
            throw new RefusedInputException(
                Invariant($"The grid has {size} settings. A backtest takes at most {MaxSettings}.")
            );
        }
    }

    /// <exception cref="RefusedInputException">No country has a cohort to score.</exception>
    public static IEnumerable<Job> Of(
        ReleaseScope scope,
        IReadOnlyList<ReleaseCountry> countries,
        IReadOnlyList<RunNote> notes
    )
    {
        var grid = new Grid(scope.Grid);
        var points = grid.Points();
        var byParity = countries.Any(country => HasCohort(country, BaseYears(country, byParity: true)));
        var baseYears = countries.ToDictionary(country => country.Code, country => BaseYears(country, byParity));
        if (!countries.Any(country => HasCohort(country, baseYears[country.Code])))
        {
            throw new RefusedInputException(
                Invariant(
                    $"No cohort can be scored. A backtest needs a base year with {Hindcast.MinYears} years of data, "
                        + $"and a cohort aged 20, 25, 30 or 35 in it that is seen from 15 to 40: 26 years in a row."
                )
            );
        }

        List<Job> ingests =
        [
            .. countries.Select(country => new IngestStage().Plan(country, new Settings(country.Settings))),
        ];
        var fitted = countries.Select(country => new FittedCountry(
            country.Code,
            new Settings(country.Settings).Options.Breaks,
            baseYears[country.Code]
        ));
        var fit = new FitStage().Plan(new Settings(scope.Settings), new FitDetail([.. fitted], byParity), ingests);
        List<Job> scored = [fit];
        foreach (var (country, ingest) in countries.Zip(ingests))
        {
            var settings = new Settings(country.Settings);
            if (baseYears[country.Code] is { Count: > 0 } years)
            {
                scored.AddRange(
                    points
                        .Chunk(SettingsPerJob)
                        .Select(
                            (chunk, index) =>
                                new HindcastStage().Plan(
                                    country,
                                    settings,
                                    years,
                                    new HindcastDetail([.. chunk.Select(point => point.Label)], index == 0),
                                    ingest,
                                    fit
                                )
                        )
                );
            }

            scored.AddRange(
                points
                    .Where(_ => country.Observations.Orders > 0)
                    .Select(point =>
                        new ReviseStage().Plan(
                            country,
                            settings.With(point.Values),
                            scope.Indicators,
                            ingest.Address,
                            grid.Axes.Count == 0 ? SettingLabel.Default : point.Label
                        )
                    )
            );
        }

        var unscored = countries
            .Where(country => !HasCohort(country, baseYears[country.Code]))
            .Select(country => new RunNote(
                country.Code,
                new(
                    null,
                    "not_scored",
                    Severity.Info,
                    Invariant(
                        $"It has no base year with {Hindcast.MinYears} years of {(byParity ? "intensities" : "rates")} "
                            + $"and a cohort aged 20, 25, 30 or 35 that is seen from 15 to 40."
                    )
                )
            ));
        return
        [
            .. ingests,
            .. scored,
            new ScoreStage().Plan(scope, scored),
            new CompareStage().Plan(
                [PopulationsTable.Schema, QualityTable.Schema],
                countries,
                RunFacts.Of(Settings.None, [.. notes, .. unscored], countries),
                ingests
            ),
        ];
    }

    private static bool HasCohort(ReleaseCountry country, List<int> baseYears)
    {
        var years = country.Observations.Years.ToHashSet();
        return baseYears.Exists(baseYear => Hindcast.HasCohort(baseYear, years));
    }

    private static List<int> BaseYears(ReleaseCountry country, bool byParity)
    {
        var (settings, outline) = (new Settings(country.Settings), country.Observations);
        var years = outline.Years.ToHashSet();
        var scorable = Hindcast.BaseYears(byParity ? outline.ParityYears : outline.Years, years);
        return
        [
            .. settings[Setting.BaseYears] == "last"
                ? scorable.Where(year => Hindcast.HasCohort(year, years)).TakeLast(1)
                : scorable.Intersect(settings.BaseYearsOf(outline)),
        ];
    }
}
