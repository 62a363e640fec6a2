using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// A setting as a sweep's tables label it, and as its results are stored. The variant lists all that differs from the
/// defaults, so a setting is known again in any later grid, whatever its axes.
/// </summary>
internal sealed record LabelledVariant(string Label, string Variant);

/// <summary>
/// The settings of one country that share their observations and their cells, and so can share a job.
/// </summary>
/// <param name="Folder">Where the packs of such settings are stored.</param>
/// <param name="Ingest">The job that prepares the observations.</param>
/// <param name="Shared">The indicators, methods, breaks and base years.</param>
/// <param name="Settings">The settings that this grid wants.</param>
/// <param name="Adjusts">Whether the figures need the tempo adjustment.</param>
internal sealed record PackGroup(
    string Folder,
    Job Ingest,
    Settings Shared,
    IReadOnlyList<LabelledVariant> Settings,
    bool Adjusts
);

/// <summary>Which figures of one table a sweep computes for every setting, and which only once.</summary>
internal sealed class SweepLayout(Grid grid, TableSchema table, IReadOnlyList<string> indicators)
{
    private const Step OfIngest = Step.Orders | Step.Intensities;

    private readonly List<GridPoint> _points = grid.Points();
    private readonly Dictionary<string, List<(GridPoint Ingest, List<LabelledVariant> Settings)>> _variants = [];

    /// <summary>The tables of figures that a sweep of these indicators has.</summary>
    public static ReleaseTable[] TablesOf(IReadOnlyList<string> indicators) =>
        CohortTable.Schema.IsInRun(indicators) ? [PeriodTable.Schema, CohortTable.Schema] : [PeriodTable.Schema];

    /// <summary>First the groups that vary along the grid, then the one that does not.</summary>
    public List<PackGroup> GroupsOf(ReleaseCountry country)
    {
        var settings = new Settings(country.Settings);
        var hasParities = country.Observations.ParityYears.Count > 0;
        var supported = PartsOf(settings).Where(part => hasParities || !part.NeedsParities);
        List<PackGroup> groups = [];
        foreach (var set in supported.GroupBy(part => (part.Steps & grid.Steps) != 0).OrderByDescending(set => set.Key))
        {
            var steps = set.Aggregate(Step.None, (all, part) => all | part.Steps);
            var shared = Settings.None.With(Settings.BreaksKey, settings[Settings.BreaksKey]);
            shared =
                table == PeriodTable.Schema
                    ? shared.ForIndicators(set.Select(part => part.Name)).ForMethods([])
                    : shared
                        .ForIndicators(Catalogue.Cohort.Named(indicators).Select(indicator => indicator.Name))
                        .ForMethods(set.Select(part => part.Name))
                        .WithRivalsOf(settings)
                        .ForYears(settings.BaseYearsOf(country.Observations));
            foreach (var (ingestPoint, variants) in VariantsOf(settings.Of(steps & ~OfIngest), set.Key, steps))
            {
                var ingest = new IngestStage().Plan(country, settings.With(ingestPoint.Values));
                groups.Add(
                    new PackGroup(
                        new SweepStage().FolderOf(shared, ingest),
                        ingest,
                        shared,
                        variants,
                        steps.HasFlag(Step.Tempo)
                    )
                );
            }
        }

        return groups;
    }

    private static string Variant(IEnumerable<KeyValuePair<string, string>> values) =>
        new GridPoint([
            .. values
                .Where(pair =>
                    Settings.Default.All.GetValueOrDefault(pair.Key) != pair.Value && pair.Key != Settings.BreaksKey
                )
                .OrderBy(pair => pair.Key, StringComparer.Ordinal),
        ]).Label;

    /// <summary>The indicators of the period table, or the methods of the cohort table.</summary>
    private IEnumerable<(string Name, Step Steps, bool NeedsParities)> PartsOf(Settings settings)
    {
        if (table == PeriodTable.Schema)
        {
            return Catalogue
                .Period.Named(indicators)
                .Select(indicator => (indicator.Name, indicator.Steps, indicator.Steps.HasFlag(Step.Intensities)));
        }

        var methods = ProjectionMethods.With(settings.With(_points[0].Values).Options.Scenarios);
        return
        [
            (ProjectionMethods.Observed, ProjectionMethods.StepsOf(ProjectionMethods.Observed, []), false),
            .. methods.Select(method => (method.Name, method.Steps, method.NeedsParities)),
        ];
    }

    /// <summary>Countries with the same settings share one list.</summary>
    private List<(GridPoint Ingest, List<LabelledVariant> Settings)> VariantsOf(
        Settings settings,
        bool varies,
        Step steps
    )
    {
        if (!varies)
        {
            return [(new GridPoint([]), [new(SettingLabel.Every, Variant(settings.All))])];
        }

        var key = $"{steps} {Variant(settings.All)}";
        if (!_variants.TryGetValue(key, out var variants))
        {
            var stepOf = grid.Axes.ToDictionary(axis => axis.Key, axis => Setting.Find(axis.Key)!.Step);
            var fixedValues = settings.All.Where(pair => !stepOf.ContainsKey(pair.Key)).ToList();
            IEnumerable<KeyValuePair<string, string>> Of(GridPoint point, Step wanted) =>
                point.Values.Where(pair => (stepOf[pair.Key] & wanted) != 0);
            _variants[key] = variants = [
                .. _points
                    .GroupBy(point => new GridPoint([.. Of(point, OfIngest)]).Label)
                    .Select(group =>
                        (
                            GridPoint.Parse(group.Key),
                            group
                                .Select(point => new LabelledVariant(
                                    point.Label,
                                    Variant(fixedValues.Concat(Of(point, steps & ~OfIngest)))
                                ))
                                .ToList()
                        )
                    ),
            ];
        }

        return variants;
    }
}
