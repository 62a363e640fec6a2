namespace FertilityPipeline.Engine;

/// <summary>The jobs of a backtest: each country's projections from its past years and its revisions, then their scores.</summary>
internal static class BacktestGraph
{
    /// <summary>A base year needs this many years of data, itself included.</summary>
    public const int MinYears = 10;

    public const int MaxSettings = 200;

    private const int SettingsPerJob = 20;

    /// <summary>Refuses a grid that is too large, or whose settings would not be scored on the same data.</summary>
    public static void Check(Grid grid)
    {
        if (grid.Axes.FirstOrDefault(axis => (Setting.Find(axis.Key)!.Step & (Step.Orders | Step.Intensities)) != 0) is { } axis)
        {
            throw new RefusedInputException($"{axis.Key} changes the data that are scored, so it cannot be an axis of a backtest. Run one backtest for each value.");
        }

        if (grid.Axes.Aggregate(1L, (count, each) => count * each.Values.Count) is > MaxSettings and var size)
        {
            throw new RefusedInputException(Invariant($"The grid has {size} settings. A backtest takes at most {MaxSettings}."));
        }
    }

    /// <exception cref="RefusedInputException">No country has a cohort to score.</exception>
    public static IEnumerable<Job> Of(ReleaseScope scope, IReadOnlyList<ReleaseCountry> countries, IReadOnlyList<RunNote> notes)
    {
        var grid = new Grid(scope.Grid);
        var points = grid.Points();
        var byParity = countries.Any(country => BaseYears(country, byParity: true).Count > 0);
        var baseYears = countries.ToDictionary(country => country.Code, country => BaseYears(country, byParity));
        if (baseYears.Values.All(years => years.Count == 0))
        {
            throw new RefusedInputException(Invariant(
                $"No cohort can be scored. A backtest needs a base year with {MinYears} years of data, and a cohort aged 20, 25, 30 or 35 in it that is seen from 15 to 40: 26 years in a row."));
        }

        List<Job> ingests = [], scored = [];
        foreach (var country in countries)
        {
            var settings = new Settings(country.Settings);
            var ingest = Stage.Get<IngestStage>().Plan(country, settings);
            ingests.Add(ingest);
            if (baseYears[country.Code] is { Count: > 0 } years)
            {
                scored.AddRange(points.Chunk(SettingsPerJob).Select((chunk, index) =>
                    Stage.Get<HindcastStage>().Plan(country, settings, years, new HindcastDetail([.. chunk.Select(point => point.Label)], byParity, index == 0), ingest)));
            }

            scored.AddRange(points.Where(_ => country.Observations.Orders > 0).Select(point =>
                Stage.Get<ReviseStage>().Plan(country, settings.With(point.Values), scope.Indicators, ingest, grid.Axes.Count == 0 ? Tables.DefaultSetting : point.Label)));
        }

        var unscored = countries.Where(country => baseYears[country.Code].Count == 0).Select(country => new RunNote(country.Code, new(null, "not_scored", Severity.Info,
            Invariant($"It has no base year with {MinYears} years of {(byParity ? "intensities" : "rates")} and a cohort aged 20, 25, 30 or 35 that is seen from 15 to 40."))));
        return [.. ingests, .. scored, Stage.Get<ScoreStage>().Plan(scope, scored), Stage.Get<CompareStage>().Plan([Tables.Quality], countries, [.. notes, .. unscored], Settings.None, ingests)];
    }

    private static List<int> BaseYears(ReleaseCountry country, bool byParity)
    {
        var (settings, years) = (new Settings(country.Settings), country.Observations.Years.ToHashSet());
        bool IsSeen(int cohort) => Enumerable.Range(cohort + Ages.FirstRequired, Tally.CutAge - Ages.FirstRequired + 1).All(years.Contains);
        var scorable = (byParity ? country.Observations.ParityYears : country.Observations.Years).Skip(MinYears - 1)
            .Where(year => TrendModel.ScoredAges.Any(age => IsSeen(year - age)));
        return [.. settings[Setting.BaseYears] == "last" ? scorable.TakeLast(1) : scorable.Intersect(settings.BaseYearsOf(country.Observations))];
    }
}
