namespace FertilityPipeline.Storage;

/// <summary>
/// Puts a release's parts in its folder. On a disk, a part that the current release or the candidate has too becomes a
/// hard link to theirs. Releases then share any damage to it, and are mended together from the job's own file.
/// </summary>
internal sealed class PartFiles(IObjectStore files, ReleaseStore releases)
{
    /// <summary>Each waits for the disk or the bucket for most of its time.</summary>
    private const int Writers = 4;

    private readonly FolderStore? _folder = files.AsFolder();

    /// <summary>Writes the parts that are missing or damaged. <paramref name="open"/> gives a part's bytes.</summary>
    public void Place(ReleaseManifest release, Func<string, int, Stream> open)
    {
        var twins = new Lazy<ILookup<StoredFile, string>>(() => PathsIn(Neighbours(release)));

        // Returns the new file if other releases have only damaged copies of it.
        (StoredFile File, string Path)? PlaceOne(string table, int index, ReleasePart part)
        {
            var (file, path) = (part.File, ReleaseStore.PathOf(release.Id, table, part));
            if (IsWhole(file, path))
            {
                return null;
            }

            var whole = twins.Value[file].FirstOrDefault(twin => IsWhole(file, twin));
            if (whole is null || !TryLink(whole, path))
            {
                using var content = open(table, index);
                files.Write(path, content, durable: true);
            }

            return whole is null && twins.Value.Contains(file) ? (file, path) : null;
        }

        var parts = release.Tables.SelectMany(table => table.Value.Select((part, index) => (table.Key, index, part)));
        var mended = Parallelism
            .Map([.. parts], Writers, each => PlaceOne(each.Key, each.index, each.part))
            .OfType<(StoredFile File, string Path)>()
            .ToList();
        if (mended.Count > 0)
        {
            MendOthers(mended);
        }
    }

    private static ILookup<StoredFile, string> PathsIn(IEnumerable<ReleaseManifest> stored) =>
        (
            from release in stored
            from table in release.Tables
            from part in table.Value
            select (part.File, Path: ReleaseStore.PathOf(release.Id, table.Key, part))
        ).ToLookup(part => part.File, part => part.Path);

    /// <summary>With the release itself, if it is stored already: a part that it lacks then shows damage.</summary>
    private IEnumerable<ReleaseManifest> Neighbours(ReleaseManifest release)
    {
        string?[] ids = _folder is null
            ? []
            : [releases.CurrentId(release.Kind), releases.History.Candidate(release.Kind)?.Release, release.Id];
        return ids.OfType<string>().Distinct().Select(releases.Find).OfType<ReleaseManifest>();
    }

    private void MendOthers(List<(StoredFile File, string Path)> mended)
    {
        var paths = PathsIn(releases.NewestFirst());
        foreach (var (file, whole) in mended)
        {
            foreach (var path in paths[file].Where(path => !IsWhole(file, path)))
            {
                if (!TryLink(whole, path))
                {
                    using var content = files.OpenRead(whole)!;
                    files.Write(path, content, durable: true);
                }
            }
        }
    }

    /// <summary>A damaged file may be in the way.</summary>
    private bool TryLink(string whole, string path)
    {
        if (files.SizeOf(path) is not null)
        {
            files.Delete(path);
        }

        return _folder!.TryLink(whole, path);
    }

    private bool IsWhole(StoredFile file, string path)
    {
        using var present = file.OpenVerified(files, path);
        return present is not null;
    }
}
