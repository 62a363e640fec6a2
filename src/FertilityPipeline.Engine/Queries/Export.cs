using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Engine.Queries;

/// <summary>
/// Selects a release's table, a stage's output, or with neither all of a release's tables.
/// </summary>
internal sealed record Export(string? Table, string? Stage, string? Release, RowChoice Rows)
{
    public static IReadOnlyDictionary<string, Func<TableSchema, Stream, ITableWriter>> Formats { get; } =
        new Dictionary<string, Func<TableSchema, Stream, ITableWriter>>
        {
            ["csv"] = (table, stream) => new CsvTableWriter(table, stream),
            ["parquet"] = (table, stream) => new ParquetTableWriter(table, stream),
            ["json"] = (_, stream) => new JsonTableWriter(stream),
        };

    public bool IsWholeRelease => Table is null && Stage is null;

    /// <summary>Null for <c>observations</c>, which no job makes.</summary>
    private Stage? Maker => AllStages.List.FirstOrDefault(stage => stage.Name == Stage);

    /// <summary>In a whole release, a filter passes over the tables that lack its column.</summary>
    public (ReleaseManifest Release, IReadOnlyList<StreamedTable> Tables) Open(ArtifactStore store)
    {
        var releases = new ReleaseStore(store.Files);
        var release = Choose(releases, store.Files.Location);
        var choice = Rows with
        {
            Countries = Rows.Countries is { } pieces ? ExportChecks.Countries(pieces, release) : null,
        };
        List<StreamedTable> tables = IsWholeRelease
            ? [.. release.Tables.Keys.Select(table => Streamed(releases.Parts(release, table)))]
            : [Stage is null ? Streamed(releases.Parts(release, Table!)) : OfStage(release, store)];

        // One table of cohorts can mean no other years than those of their birth.
        var yearColumn =
            !IsWholeRelease && tables[0].Schema.IndexOf("year") < 0 && tables[0].Schema.IndexOf("cohort") >= 0
                ? "cohort"
                : "year";
        if (!IsWholeRelease)
        {
            ExportChecks.Columns(choice, tables[0].Schema, yearColumn);
        }

        ExportChecks.Labels(choice, release, tables);
        return (
            release,
            tables.ConvertAll(table =>
                table with
                {
                    Batches = table.Batches.Select(batch => choice.Of(batch, yearColumn)),
                }
            )
        );
    }

    private static StreamedTable Streamed(IEnumerable<ParquetTableReader> parts) =>
        new(parts.First().Schema, parts.SelectMany(part => part.Batches()));

    /// <summary>
    /// Without a choice, the current run; failing that, the newest release that has what is asked for.
    /// </summary>
    private ReleaseManifest Choose(ReleaseStore releases, string location)
    {
        bool HasIt(ReleaseManifest release) =>
            Stage is null ? Table is null || release.Tables.ContainsKey(Table) : StagesOf(release).Contains(Stage);
        var candidates = Release is null
            ? new[] { releases.Current(ReleaseStore.RunKind) }.OfType<ReleaseManifest>().Concat(Fallbacks(releases))
            : [releases.Resolve(Release)];
        if (candidates.FirstOrDefault(HasIt) is { } found)
        {
            return found;
        }

        var known = candidates
            .SelectMany(release => Stage is null ? release.Tables.Keys : StagesOf(release))
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToList();
        throw new RefusedInputException(
            known.Count == 0
                ? $"{location} has no release. Build one with 'fertility run SOURCE --out DIR'."
                : $"There is no {(Stage is null ? "table" : "stage")} '{Stage ?? Table}' here. "
                    + $"There are: {string.Join(", ", known)}."
        );
    }

    /// <summary>
    /// A sweep that was repeated is current again although an older release, so it counts as the newest.
    /// </summary>
    private static IEnumerable<ReleaseManifest> Fallbacks(ReleaseStore releases)
    {
        foreach (var release in releases.NewestFirst())
        {
            yield return releases.Current(release.Kind) ?? release;
            yield return release;
        }
    }

    private static IEnumerable<string> StagesOf(ReleaseManifest release) =>
        release.Artifacts.Select(artifact => Artifact.StageOf(artifact.Address));

    private StreamedTable OfStage(ReleaseManifest release, ArtifactStore store)
    {
        var table = Streamed(StageParts(release, store));
        return Maker is CountryStage maker ? table with { Batches = table.Batches.Select(maker.OwnRows) } : table;
    }

    private IEnumerable<ParquetTableReader> StageParts(ReleaseManifest release, ArtifactStore store)
    {
        var artifacts = release.Artifacts.Where(artifact => Artifact.StageOf(artifact.Address) == Stage).ToList();
        var tables = artifacts.SelectMany(artifact => artifact.Tables.Keys).Distinct().ToList();
        var main = Maker?.Tables[0].Name;
        var table = Table ?? tables.Find(name => name == main) ?? tables[0];
        if (!tables.Contains(table))
        {
            throw new RefusedInputException(
                $"The stage {Stage} has no table '{table}'. It has: {string.Join(", ", tables)}."
            );
        }

        foreach (var artifact in artifacts.Where(artifact => artifact.Tables.ContainsKey(table)))
        {
            var stream = store.OpenWhole(artifact.Tables[table])
                ?? throw new DamagedReleaseException(
                    $"{ArtifactStore.PathOf(artifact.Tables[table])} in {store.Files.Location} is missing or damaged. "
                        + $"Delete it if it is there, and repeat the {release.Kind} to make it again."
                );
            using var reader = new ParquetTableReader(table, stream);
            yield return reader;
        }
    }
}
