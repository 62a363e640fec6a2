using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// Reads a release's tables a batch or a country at a time. A table that the release lacks has no rows, and a column
/// that it lacks is empty.
/// </summary>
internal sealed class ReleaseRows(IObjectStore files, ReleaseManifest release)
{
    private readonly ReleaseStore _store = new(files);
    private readonly List<string> _folders =
    [
        .. release
            .Files.Select(file => file.Path)
            .Concat(release.Scope.Sources.Select(source => source.Path))
            .Select(path => path[..(path.LastIndexOfAny(['/', '\\']) + 1)])
            .Where(folder => folder.Length > 3)
            .Distinct()
            .OrderByDescending(folder => folder.Length),
    ];

    public ReleaseManifest Manifest => release;

    public ArtifactStore Artifacts { get; } = new(files);

    public IReadOnlyList<Place> Places => field ??= Place.AllOf(release, Artifacts);

    /// <summary>For a diff, the old release and the new, or null for one that is gone.</summary>
    public ReleaseManifest?[] Sides => [.. (release.Compares ?? []).Select(_store.Find)];

    /// <summary>A message names an input file by its path, which a published site should not give away.</summary>
    public string WithoutFolders(string message) =>
        _folders.Aggregate(message, (text, folder) => text.Replace(folder, "", StringComparison.Ordinal));

    public IEnumerable<Frame> Batches(string table) =>
        (release.Tables.ContainsKey(table) ? _store.Parts(release, table) : [])
            .SelectMany(part => part.Batches())
            .Select(batch => batch.WithColumnsOf(ReleaseTables.Named(table)));

    /// <summary>Each stretch of one country's rows that <paramref name="keeps"/> lets through.</summary>
    public IEnumerable<(string Country, Frame Rows)> ByCountry(string table, Func<Frame, Func<int, bool>>? keeps = null)
    {
        (string Country, Frame Rows)? open = null;
        foreach (var batch in Batches(table).Select(whole => keeps is null ? whole : whole.Where(keeps(whole))))
        {
            var countries = batch.Text("country");
            for (int start = 0, end = 1; start < batch.RowCount; end++)
            {
                if (end < batch.RowCount && countries[end] == countries[start])
                {
                    continue;
                }

                if (open is { } other && other.Country != countries[start])
                {
                    yield return other;
                    open = null;
                }

                open ??= (countries[start], new Frame(batch.Schema));
                open.Value.Rows.Append(batch, start, end - start);
                start = end;
            }
        }

        if (open is { } last)
        {
            yield return last;
        }
    }
}
