using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace FertilityPipeline.Engine;

/// <summary>Makes a release of a finished plan.</summary>
internal static class Publication
{
    public static string ProgramVersion { get; } = typeof(Publication).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// Stores the release without making it current. Its ID hashes its tables, observations and settings, so doing this
    /// twice, or for a run that changes nothing, gives the same release.
    /// </summary>
    public static ReleaseManifest Store(Plan plan, ArtifactStore store)
    {
        var artifacts = plan.Artifacts.ToList();
        var parts = artifacts.Where(artifact => artifact.Country is null)
            .SelectMany(artifact => artifact.Tables.Select(table => (Table: table.Key, Artifact: artifact, File: table.Value)))
            .GroupBy(part => part.Table)
            .OrderBy(table => table.Key, StringComparer.Ordinal)
            .ToDictionary(table => table.Key, table => table.ToList());
        var tables = parts.ToDictionary(
            table => table.Key,
            table => (IReadOnlyList<ReleasePart>)[.. table.Value.Select((part, index) => new ReleasePart(PartName(index, table.Value.Count), part.File))]);

        var release = new ReleaseManifest(
            StoreFormat.Version,
            IdOf(plan, tables),
            plan.Request.Kind,
            DateTimeOffset.UtcNow,
            ProgramVersion,
            plan.Request.Scope,
            plan.Request.Files,
            plan.Countries,
            plan.Failures,
            tables,
            [.. plan.Countries.Select(country => store.Get(country.Observations.Address)).Concat(artifacts)
                .Select(artifact => new ReleaseArtifact(artifact.Address, artifact.Country, artifact.Tables))]);
        return new ReleaseStore(store.Files).Store(release, (table, index) => store.Open(parts[table][index].Artifact, table));
    }

    /// <summary>Numbers have one width within a table, so that a sorted listing gives the rows in order.</summary>
    private static string PartName(int index, int count) =>
        $"part-{index.ToString(CultureInfo.InvariantCulture).PadLeft(Values.Text(count - 1).Length, '0')}.parquet";

    private static string IdOf(Plan plan, Dictionary<string, IReadOnlyList<ReleasePart>> tables)
    {
        static IEnumerable<string> Meaningful(IReadOnlyDictionary<string, string> settings) =>
            settings.Where(pair => pair.Key != Setting.YearsPerJob.Key).Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal);

        var scope = plan.Request.Scope;
        return ContentKey.Of(
        [
            plan.Request.Kind,
            JsonSerializer.Serialize(scope with { Settings = Settings.None.All, Sources = [] }, EngineJson.Default.ReleaseScope),
            .. scope.Sources.Select(source => source.Path),
            .. plan.Countries.SelectMany(country => Meaningful(country.Settings).Prepend(country.Observations.Address)),
            .. tables.SelectMany(table => table.Value.Select(part => $"{table.Key} {part.File.Sha256}")),
        ])[..12];
    }
}
