using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Releases;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Queries;

/// <summary>A table that can be read more than once. A batch is valid only until the next.</summary>
internal sealed record StreamedTable(TableSchema Schema, IEnumerable<Frame> Batches)
{
    public void WriteTo(ITableWriter writer)
    {
        foreach (var batch in Batches)
        {
            writer.Write(batch);
        }

        writer.Finish();
    }
}

/// <summary>
/// Selects a release's table, a stage's output, or with neither all of a release's tables. A null filter keeps all.
/// </summary>
internal sealed record Export(
    string? Table,
    string? Stage,
    string? Release,
    IReadOnlyList<string>? Countries,
    IReadOnlyList<string>? Indicators
)
{
    public static IReadOnlyDictionary<string, Func<TableSchema, Stream, ITableWriter>> Formats { get; } =
        new Dictionary<string, Func<TableSchema, Stream, ITableWriter>>
        {
            ["csv"] = (table, stream) => new CsvTableWriter(table, stream),
            ["parquet"] = (table, stream) => new ParquetTableWriter(table, stream),
            ["json"] = (_, stream) => new JsonTableWriter(stream),
        };

    public bool IsWholeRelease => Table is null && Stage is null;

    /// <summary>In a whole release, a filter passes over the tables that lack its column.</summary>
    public (ReleaseManifest Release, IReadOnlyList<StreamedTable> Tables) Open(ArtifactStore store)
    {
        var releases = new ReleaseStore(store.Files);
        var release = Choose(releases, store.Files.Location);
        CheckFilters(release);
        if (IsWholeRelease)
        {
            return (release, [.. release.Tables.Keys.Select(table => Filtered(releases.Parts(release, table)))]);
        }

        var chosen = Filtered(Stage is null ? releases.Parts(release, Table!) : StageParts(release, store));
        CheckColumns(chosen.Schema);
        return (release, [chosen]);
    }

    private static Frame Filter(Frame rows, string column, IReadOnlyList<string>? wanted) =>
        rows.Schema.IndexOf(column) >= 0
        && wanted?.Select(CellText.Composed).ToHashSet() is { } set
        && rows.Text(column) is var values
            ? rows.Where(row => set.Contains(CellText.Composed(values[row])))
            : rows;

    private StreamedTable Filtered(IEnumerable<ParquetTableReader> parts) =>
        new(
            parts.First().Schema,
            parts
                .SelectMany(part => part.Batches())
                .Select(batch => Filter(Filter(batch, "country", Countries), "indicator", Indicators))
        );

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

    private IEnumerable<ParquetTableReader> StageParts(ReleaseManifest release, ArtifactStore store)
    {
        var artifacts = release.Artifacts.Where(artifact => Artifact.StageOf(artifact.Address) == Stage).ToList();
        var tables = artifacts.SelectMany(artifact => artifact.Tables.Keys).Distinct().ToList();
        var main = AllStages.List.FirstOrDefault(stage => stage.Name == Stage)?.Tables[0].Name;
        var table = Table ?? tables.Find(name => name == main) ?? tables[0];
        if (!tables.Contains(table))
        {
            throw new RefusedInputException(
                $"The stage {Stage} has no table '{table}'. It has: {string.Join(", ", tables)}."
            );
        }

        foreach (var artifact in artifacts.Where(artifact => artifact.Tables.ContainsKey(table)))
        {
            using var stream = store.OpenWhole(artifact.Tables[table])
                ?? throw new DamagedReleaseException(
                    $"The stored result {artifact.Address} is missing or damaged. "
                        + $"Repeat the {release.Kind} to make it again."
                );
            yield return new ParquetTableReader(table, stream);
        }
    }

    private void CheckFilters(ReleaseManifest release)
    {
        var codes = release
            .Countries.Select(country => country.Code)
            .Union(release.Failures.Select(failure => failure.Country))
            .Select(CellText.Composed)
            .ToList();
        if (Countries?.FirstOrDefault(code => !codes.Contains(CellText.Composed(code)) && code != "all") is { } country)
        {
            throw new RefusedInputException(
                $"Release {release.Id} has no country '{country}'.{Suggestion.For(country, codes)}"
            );
        }

        var names = release.Scope.Indicators ?? Catalogue.Names;
        if (Indicators?.FirstOrDefault(name => !names.Contains(name)) is { } indicator)
        {
            throw new RefusedInputException(
                $"Release {release.Id} has no indicator '{indicator}'.{Suggestion.For(indicator, names)}"
            );
        }

        var (inPeriod, inCohort) = (
            Catalogue.Period.Named(Indicators).Count > 0,
            Catalogue.Cohort.Named(Indicators).Count > 0
        );
        if (inPeriod != inCohort && Table == (inPeriod ? CohortTable.Schema : PeriodTable.Schema).Name)
        {
            throw new RefusedInputException(
                $"The table {Table} has none of these indicators. "
                    + $"Use --table {(inPeriod ? PeriodTable.Schema : CohortTable.Schema).Name}."
            );
        }
    }

    private void CheckColumns(TableSchema table)
    {
        var (option, column) =
            Countries is not null && table.IndexOf("country") < 0 ? ("--countries", "country")
            : Indicators is not null && table.IndexOf("indicator") < 0 ? ("--indicators", "indicator")
            : (null, null);
        if (option is not null)
        {
            throw new RefusedInputException($"The table {table.Name} has no {column} column. Leave out {option}.");
        }
    }
}
