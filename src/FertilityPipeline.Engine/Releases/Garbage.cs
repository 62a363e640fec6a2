using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Revisions;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Engine.Releases;

/// <summary>
/// What no kept release needs. Whatever this version does not recognise is kept, with every file that it names.
/// </summary>
internal sealed class Garbage
{
    private readonly IObjectStore _files;
    private readonly List<string> _paths = [];

    /// <summary>
    /// <paramref name="keep"/> is how many releases of each kind stay besides those that are current, named or
    /// candidates.
    /// </summary>
    public Garbage(IObjectStore files, int keep)
    {
        _files = files;
        var releases = new ReleaseStore(files);
        var folders = files
            .List("releases")
            .Where(ReleaseReference.IsId)
            .Order(StringComparer.Ordinal)
            .ToDictionary(id => id, releases.Find);
        var wanted = Wanted(releases, [.. folders.Values.OfType<ReleaseManifest>()], keep);
        var unreadable = folders.Keys.Where(id =>
            folders[id] is null && files.SizeOf(ReleaseStore.ManifestPath(id)) is not null
        );
        if (
            unreadable
                .Concat(
                    releases
                        .AllCurrent.Values.Concat(releases.Names.All.Values)
                        .Where(id => folders.GetValueOrDefault(id) is null)
                )
                .FirstOrDefault() is
            { } damaged
        )
        {
            throw new DamagedReleaseException(
                $"The manifest of release {damaged} is missing or damaged, so what it needs is unknown and "
                    + "nothing was removed. Restore it, or else delete its folder and any name for it."
            );
        }

        var kept = folders.Values.OfType<ReleaseManifest>().Where(release => wanted.Contains(release.Id)).ToList();
        Kept = [.. kept.Select(release => release.Id)];
        Releases = [.. folders.Keys.Where(id => folders[id] is not null).Except(Kept)];

        // Manifests go first and tables last, so that whatever an interrupted collection leaves is whole.
        _paths.AddRange(Releases.Select(ReleaseStore.ManifestPath));
        _paths.AddRange(folders.Keys.Except(Kept).SelectMany(id => StoreContents.Parts(files, id)));
        var hashes = kept.Select(release => ReleaseStore.ManifestPath(release.Id))
            .Concat(files.List("snapshots/sources").Select(name => $"snapshots/sources/{name}"))
            .SelectMany(path => StoreContents.HashesIn(files, path))
            .ToHashSet();
        var records = StoreContents.Records(files).ToList();
        var needed = Needed(
            kept,
            records.Select(record => record.Artifact).OfType<Artifact>().ToDictionary(artifact => artifact.Address)
        );
        foreach (var (path, artifact) in records)
        {
            if (artifact is not null && !needed.Contains(artifact.Address))
            {
                _paths.Add(path);
            }
            else
            {
                hashes.UnionWith(
                    artifact?.Tables.Values.Select(file => file.Sha256) ?? StoreContents.HashesIn(files, path)
                );
            }
        }

        _paths.AddRange(
            StoreContents.Hashed(files).Where(file => !hashes.Contains(file.Sha256)).Select(file => file.Path)
        );
        var shared = files.AsFolder() is null ? [] : RepeatedParts([.. kept, .. Releases.Select(id => folders[id]!)]);
        Bytes = _paths.Except(shared).Sum(path => files.SizeOf(path) ?? 0);
    }

    public IReadOnlyList<string> Kept { get; }

    /// <summary>The releases that go.</summary>
    public IReadOnlyList<string> Releases { get; }

    public int FileCount => _paths.Count;

    public long Bytes { get; }

    /// <summary>The lease must have had the store to itself since before the garbage was found.</summary>
    public void Remove(Lease lease)
    {
        foreach (var path in _paths)
        {
            lease.Confirm();
            _files.Delete(path);
        }

        lease.RemoveDead();
        if (_files.AsFolder() is { } folder)
        {
            Tidy(folder);
        }
    }

    /// <summary>On a disk these are links to a part earlier in the list, so removing them frees nothing.</summary>
    private static IEnumerable<string> RepeatedParts(List<ReleaseManifest> releases) =>
        from release in releases
        from table in release.Tables
        from part in table.Value
        group ReleaseStore.PathOf(release.Id, table.Key, part) by part.File into paths
        from path in paths.Skip(1)
        select path;

    /// <summary>Also clears up after an earlier collection, a run or a report that was killed.</summary>
    private static void Tidy(FolderStore folder)
    {
        var releases = folder.List("releases").Where(ReleaseReference.IsId).Select(id => $"releases/{id}");
        foreach (var path in releases.Concat(["artifacts", "objects", StoreContents.SnapshotFolder]))
        {
            folder.RemoveEmptyFolders(path);
        }

        // Nobody else writes now but those who wait, and their leases are written in an instant.
        folder.RemoveUnfinished(olderThan: TimeSpan.FromMinutes(5));
        foreach (var report in Directory.GetDirectories(folder.Location, "report*"))
        {
            ScratchFolder.RemoveAbandoned(report);
        }

        folder.Reserve.Fill();
    }

    /// <summary>The recent ones are first those to which going back leads, and then the newest of the rest.</summary>
    private static HashSet<string> Wanted(ReleaseStore releases, List<ReleaseManifest> all, int keep)
    {
        var current = releases.AllCurrent;
        HashSet<string> wanted = [.. current.Values, .. releases.Names.All.Values];
        foreach (
            var kind in all.OrderByDescending(release => release.Created)
                .GroupBy(release => release.Kind, release => release.Id)
        )
        {
            wanted.UnionWith(releases.History.Candidate(kind.Key) is { } candidate ? [candidate.Release] : []);
            var recent = releases
                .History.Trail(kind.Key, current.GetValueOrDefault(kind.Key))
                .Intersect(kind)
                .Union(kind)
                .Except(wanted);
            wanted.UnionWith([.. ReleaseReference.Kinds.Contains(kind.Key) ? recent.Take(keep) : kind]);
        }

        wanted.UnionWith([
            .. all.Where(release => wanted.Contains(release.Id)).SelectMany(release => release.Compares ?? []),
        ]);
        return wanted;
    }

    private static HashSet<string> Needed(List<ReleaseManifest> kept, Dictionary<string, Artifact> records)
    {
        HashSet<string> known =
        [
            .. AllStages.List.Select(stage => stage.Name),
            ObservationArtifact.Folder,
            RevisedInput.Folder,
            ReleaseStore.DiffKind,
        ];
        var waiting = new Stack<string>(
            kept.SelectMany(release =>
                    release
                        .Artifacts.Select(artifact => artifact.Address)
                        .Concat(release.Countries.Select(country => country.Observations.Address))
                )
                .Concat(records.Keys.Where(address => !known.Contains(Artifact.StageOf(address))))
        );
        HashSet<string> needed = [];
        while (waiting.TryPop(out var address))
        {
            if (needed.Add(address))
            {
                records.GetValueOrDefault(address)?.Inputs.ToList().ForEach(waiting.Push);
            }
        }

        return needed;
    }
}
