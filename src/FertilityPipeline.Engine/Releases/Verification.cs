using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Snapshots;

namespace FertilityPipeline.Engine.Releases;

/// <summary>Checks stored files against their hashes. It changes nothing, so it works on a read-only archive.</summary>
internal sealed class Verification(ArtifactStore store)
{
    private readonly ReleaseStore _releases = new(store.Files);
    private readonly Dictionary<string, string?> _hashes = [];
    private readonly SortedDictionary<string, string> _problems = new(StringComparer.Ordinal);

    public List<ReleaseManifest> Releases { get; } = [];

    public int FileCount => _hashes.Count;

    public IEnumerable<string> Problems => _problems.Select(problem => $"{problem.Key}: {problem.Value}");

    /// <summary>Every release, and the files that none of them lists.</summary>
    public void CheckAll()
    {
        var named = Pointers("current.json", () => _releases.AllCurrent.Values)
            .Concat(Pointers("names.json", () => _releases.Names.All.Values))
            .Concat(
                Pointers("history.json", () =>
                    ReleaseReference.Kinds.Select(kind => _releases.History.Candidate(kind)?.Release).OfType<string>()
                )
            );
        var stored = store
            .Files.List("releases")
            .Where(id => ReleaseReference.IsId(id) && store.Files.SizeOf(ReleaseStore.ManifestPath(id)) is not null);
        foreach (var id in named.Union(stored).Order(StringComparer.Ordinal))
        {
            if (_releases.Find(id) is { } release && release.Id == id)
            {
                Check(release);
            }
            else
            {
                _problems[ReleaseStore.ManifestPath(id)] = "missing or damaged.";
            }
        }

        foreach (
            var (path, _) in StoreContents
                .Records(store.Files)
                .Where(record => record.Artifact is null && store.Files.SizeOf(record.Path) is not null)
        )
        {
            _problems.TryAdd(path, "damaged. No release needs it, so it may be deleted.");
        }

        foreach (
            var (path, _) in StoreContents
                .Hashed(store.Files)
                .Where(file => HashOf(file.Path) is { } hash && hash != file.Sha256)
        )
        {
            _problems.TryAdd(path, "damaged. No release needs it, and 'fertility gc' removes it.");
        }
    }

    public void Check(ReleaseManifest release)
    {
        Releases.Add(release);
        if (Publication.IdOf(release) != release.Id)
        {
            _problems[ReleaseStore.ManifestPath(release.Id)] =
                "changed since it was written: its content does not give its ID.";
        }

        foreach (var (table, parts) in release.Tables)
        {
            parts
                .ToList()
                .ForEach(part =>
                    Check(
                        ReleaseStore.PathOf(release.Id, table, part),
                        part.File.Sha256,
                        $"It is part of the table {table}."
                    )
                );
        }

        foreach (var artifact in release.Artifacts)
        {
            var role =
                $"Release {release.Id} needs it for {Artifact.StageOf(artifact.Address)}"
                + $"{(artifact.Country is null ? "" : $" of {artifact.Country}")}.";
            artifact.Tables.Values.ToList().ForEach(file => Check(ArtifactStore.PathOf(file), file.Sha256, role));
            if (store.Record(artifact.Address) is null)
            {
                _problems.TryAdd(ArtifactStore.RecordPath(artifact.Address), $"missing or damaged. {role}");
            }
        }

        foreach (var file in release.Files.Where(file => file.Kind == FetchedSources.FileKind))
        {
            Check(
                $"{StoreContents.SnapshotFolder}/{file.Sha256}",
                file.Sha256,
                $"It is the download of {file.Path} for release {release.Id}."
            );
        }
    }

    private List<string> Pointers(string file, Func<IEnumerable<string>> read)
    {
        try
        {
            return [.. read()];
        }
        catch (DamagedReleaseException)
        {
            _problems[file] = "damaged.";
            return [];
        }
    }

    private void Check(string path, string sha256, string role)
    {
        if (HashOf(path) is var hash && hash != sha256)
        {
            _problems.TryAdd(path, $"{(hash is null ? "missing" : "damaged")}. {role}");
        }
    }

    private string? HashOf(string path)
    {
        if (!_hashes.TryGetValue(path, out var hash))
        {
            using var content = store.Files.OpenRead(path);
            _hashes[path] = hash = content is null ? null : StoredFile.HashOf(content);
        }

        return hash;
    }
}
