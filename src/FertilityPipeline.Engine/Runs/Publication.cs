using System.Globalization;
using System.Reflection;
using System.Text.Json;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>Makes a release of a finished plan.</summary>
internal static class Publication
{
    public static string ProgramVersion { get; } =
        typeof(Publication).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// Stores the release without making it current. Its ID hashes its tables, observations and settings, so doing this
    /// twice, or for a run that changes nothing, gives the same release.
    /// </summary>
    public static ReleaseManifest Store(Plan plan, ArtifactStore store)
    {
        var (kind, scope, files) = (plan.Request.Kind, plan.Request.Scope, plan.Request.Files);
        return Store(Draft(kind, scope, files, plan.Countries, plan.Failures), [.. plan.Artifacts], store);
    }

    /// <summary>A manifest that still lacks its ID, tables and artifacts.</summary>
    public static ReleaseManifest Draft(
        string kind,
        ReleaseScope scope,
        IReadOnlyList<InputFile> files,
        IReadOnlyList<ReleaseCountry> countries,
        IReadOnlyList<CountryFailure> failures
    ) =>
        new(
            StoreFormat.Version,
            "",
            kind,
            DateTimeOffset.UtcNow,
            ProgramVersion,
            scope,
            files,
            countries,
            failures,
            new Dictionary<string, IReadOnlyList<ReleasePart>>(),
            []
        );

    /// <summary>
    /// The artifacts over several countries are the parts of the release's tables, but for gatherings and a
    /// backtest's fits.
    /// </summary>
    public static ReleaseManifest Store(ReleaseManifest draft, IReadOnlyList<Artifact> artifacts, ArtifactStore store)
    {
        var parts = artifacts
            .Where(artifact =>
                artifact.Country is null
                && !artifact.Tables.ContainsKey(FitRows.Table.Name)
                && !GatherStage.Made(artifact)
            )
            .SelectMany(artifact =>
                artifact.Tables.Select(table => (Table: table.Key, Artifact: artifact, File: table.Value))
            )
            .Where(part => part.Table != QualityTable.HandedOn.Name)
            .GroupBy(part => ReleaseTables.Named(part.Table).Name)
            .OrderBy(table => table.Key, StringComparer.Ordinal)
            .ToDictionary(
                table => table.Key,
                table =>
                    // Parts without rows are left out, unless one must stay to give the columns.
                    table.Where(part => part.File.Rows > 0).DefaultIfEmpty(table.First()).ToList()
            );
        var observations = draft.Compares is null
            ? draft.Countries.Select(country => store.Get(country.Observations.Address))
            : [];
        var stages = artifacts.Select(artifact => Artifact.StageOf(artifact.Address)).ToHashSet();
        var release = draft with
        {
            Tables = parts.ToDictionary(
                table => table.Key,
                table =>
                    (IReadOnlyList<ReleasePart>)
                        [
                            .. table.Value.Select(
                                (part, index) => new ReleasePart(PartName(index, table.Value.Count), part.File)
                            ),
                        ]
            ),
            Artifacts =
            [
                .. observations
                    .Concat(artifacts)
                    .Select(artifact => new ReleaseArtifact(artifact.Address, artifact.Country, artifact.Tables)),
            ],
            StageVersions = AllStages
                .List.Where(stage => stages.Contains(stage.Name))
                .ToDictionary(stage => stage.Name, stage => stage.Version),
        };
        try
        {
            return new ReleaseStore(store.Files).Store(release with { Id = IdOf(release) }, (table, index) =>
                store.Open(parts[table][index].Artifact, table)
            );
        }
        catch (DamagedArtifactException)
        {
            // Finding them one by one would take a round for each part.
            store.DeleteDamaged(
                parts.Values.SelectMany(table => table).Select(part => part.Artifact.Address).Distinct()
            );
            throw;
        }
    }

    /// <summary><c>verify</c> works it out again from stored manifests, so it must stay the same for them.</summary>
    public static string IdOf(ReleaseManifest release)
    {
        return ContentKey.Of([
            release.Kind,
            JsonSerializer.Serialize(
                release.Scope with
                {
                    Settings = Settings.None.All,
                    Sources = [],
                },
                EngineJson.Default.ReleaseScope
            ),
            .. release.Scope.Sources.Select(source => source.Path),
            .. release.Countries.SelectMany(country =>
                Meaningful(country.Settings).Prepend(country.Observations.Address)
            ),
            .. release.Tables.SelectMany(table => table.Value.Select(part => $"{table.Key} {part.File.Sha256}")),
            .. release.Compares ?? [],
        ])[..12];
    }

    /// <summary>The settings that can change a figure, in order.</summary>
    public static IEnumerable<string> Meaningful(IReadOnlyDictionary<string, string> settings) =>
        settings
            .Where(pair => pair.Key != Setting.YearsPerJob.Key)
            .Select(pair => $"{pair.Key}={pair.Value}")
            .Order(StringComparer.Ordinal);

    /// <summary>Numbers have one width within a table, so that a sorted listing gives the rows in order.</summary>
    private static string PartName(int index, int count) =>
        $"part-{index.ToString(CultureInfo.InvariantCulture).PadLeft(Values.Text(count - 1).Length, '0')}.parquet";
}
