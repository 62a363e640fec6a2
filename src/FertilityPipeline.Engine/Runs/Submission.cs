using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;
using FertilityPipeline.Engine.Snapshots;
using FertilityPipeline.Engine.Stages;

namespace FertilityPipeline.Engine.Runs;

/// <summary>A request, with what its submitter should be told.</summary>
internal sealed record Submission(
    RunRequest Request,
    IReadOnlyList<SkippedFile> Skipped,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>A sweep computes these unless others are asked for.</summary>
    private static readonly string[] SweepIndicators = ["delta", "gamma", "pf", "tempo_effect", "tfr_ko"];

    /// <summary>
    /// Reads the sources and stores each country's observations. Whatever is refused is refused before anything is
    /// written. With <paramref name="replace"/>, the current release counts for nothing.
    /// </summary>
    public static Submission Prepare(
        Pipeline pipeline,
        string kind,
        bool replace,
        ArtifactStore store,
        int threads,
        Lease? lease = null
    )
    {
        var isRun = kind == ReleaseStore.RunKind;
        var scope = ScopeOf(pipeline, kind, store.Files.Location);
        PipelineChecks.Settings(pipeline, new Grid(scope.Grid));
        if (kind == ReleaseStore.BacktestKind)
        {
            BacktestGraph.Check(pipeline.Grid);
        }

        var current = replace || !isRun ? null : new ReleaseStore(store.Files).Current(ReleaseStore.RunKind);

        using var fetched = FetchedSources.Of(pipeline, store.Files);
        var read = SourceReader.Read(fetched.Sources, pipeline.Filter, threads);
        List<ReleaseCountry> kept =
            current is not null && Succession.HasSameSources(scope, read, current)
                ?
                [
                    .. current
                        .Countries.Where(country => country.Observations.AllYears().Count > 0)
                        .DistinctBy(country => CellText.Composed(country.Code)),
                ]
                : [];
        var lastGood = kept.ToDictionary(country => CellText.Composed(country.Code), country => country.Observations);

        // In a backtest, an aggregate would show its members' later years to the fits that leave them out.
        var populations = new PopulationReading(
            pipeline,
            read,
            kept,
            wantsAggregates: kind != ReleaseStore.BacktestKind
        );
        var (reading, hierarchy) = (populations.Reading, populations.Hierarchy);
        scope = scope with { Countries = populations.Chosen };
        if (current is not null)
        {
            Succession.RefuseNarrowing(scope, current);
        }

        if (SweepsStart(scope) && populations.SumsOfParities.FirstOrDefault() is { } sum)
        {
            throw new RefusedInputException(
                $"{sum} adds up its members' parities once, so {Setting.AssumeStart.Key} cannot be an axis for it. "
                    + "Leave it out with --countries, or make a run for each value."
            );
        }

        PipelineChecks.SomethingToCompute(reading, lastGood.Count > 0);

        StoreFormat.Mark(store.Files);
        lease?.Begin();
        fetched.Keep();

        var outlines = Parallelism.Map(reading.Countries, threads, country =>
            Outline.Of(
                country,
                ObservationArtifact.Store(country, store),
                WithMostParities(hierarchy.SettingsOf(country.Country), scope),
                store
            )
        );
        var countries = Countries(hierarchy, reading, outlines, lastGood, fetched.Outages(reading));

        var files = reading
            .Files.Select(file => new InputFile(file.Path, file.Sha256, file.Kind, file.Countries))
            .Concat(fetched.Files(reading));
        var request = new RunRequest(kind, scope, [.. files], [.. countries], pipeline.PublishesToPostgres && isRun)
        {
            Review = pipeline.Review,
            ComputedJobs = [.. outlines.Select(outline => outline.ComputedJob).OfType<string>()],
        };
        return new Submission(
            request,
            reading.Skipped,
            current is null ? [] : [.. Succession.Losses(request, current)]
        );
    }

    /// <summary>Those that were read, those that failed, and those that the sources have lost.</summary>
    private static IEnumerable<RequestedCountry> Countries(
        Hierarchy hierarchy,
        SourceReading reading,
        Outline[] outlines,
        Dictionary<string, StoredObservations> lastGood,
        ILookup<string, string> outages
    )
    {
        var stored = reading
            .Countries.Zip(outlines, (country, outline) => (Code: country.Country, outline.Observations))
            .Where(country => country.Observations.AllYears().Count > 0 || !lastGood.ContainsKey(country.Code))
            .ToDictionary();
        var problems = reading.Failed.ToDictionary(
            country => country.Country,
            country => country.Problems.Select(problem => problem.ToString()).ToList()
        );
        List<string> ProblemsOf(string code) =>
            stored.ContainsKey(code)
                ? [.. hierarchy.ReadFor(code).SelectMany(member => outages[member]).Distinct()]
                : problems.GetValueOrDefault(code)
                    ?? ["The sources no longer have its births. Restore them, or run with --replace to drop it."];

        return from code in stored.Keys.Union(problems.Keys).Union(lastGood.Keys).Order(StringComparer.Ordinal)
            select new RequestedCountry(
                code,
                hierarchy.SettingsOf(code).All,
                stored.GetValueOrDefault(code),
                lastGood.GetValueOrDefault(code),
                ProblemsOf(code)
            );
    }

    private static bool SweepsStart(ReleaseScope scope) => scope.Grid.Any(axis => axis.Key == Setting.AssumeStart.Key);

    /// <summary>A sweep must plan for the parities that any of its settings gives.</summary>
    private static Settings WithMostParities(Settings settings, ReleaseScope scope) =>
        SweepsStart(scope) ? settings.With(Setting.AssumeStart.Key, "true") : settings;

    private static ReleaseScope ScopeOf(Pipeline pipeline, string kind, string output) =>
        new(
            [.. pipeline.Sources.Select(source => Locate(source, output))],
            pipeline.Settings.All,
            kind == ReleaseStore.RunKind ? [] : pipeline.Grid.Axes,
            Countries: null,
            pipeline.Indicators ?? (kind == ReleaseStore.SweepKind ? SweepIndicators : null),
            pipeline.Years.From,
            pipeline.Years.To
        );

    private static SourceLocation Locate(Source source, string output)
    {
        if (source.Content is not null || source.Download is not null)
        {
            return new SourceLocation(source.Path, source.Path);
        }

        var path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(source.Path));
        return path == output
            ? throw new RefusedInputException(
                $"{source.Path} is both a source and the output. Give the output a folder of its own."
            )
            : new SourceLocation(
                path,
                ObjectStores.IsUrl(output) ? path : Path.GetRelativePath(output, path).Replace('\\', '/')
            );
    }
}
