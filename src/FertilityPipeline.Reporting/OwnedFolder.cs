namespace FertilityPipeline.Reporting;

/// <summary>
/// Writes a set of files into a folder that may hold others. A list of what was written lets the next set replace just
/// those.
/// </summary>
internal static class OwnedFolder
{
    private const string ListName = ".fertility-files";
    private const string ListHeader = "fertility files 1";

    /// <summary>
    /// <paramref name="fill"/> writes into an empty folder, without subfolders. If it fails, the earlier set stays.
    /// </summary>
    public static void Replace(string folder, Action<string> fill)
    {
        if (folder.Length == 0 || File.Exists(folder) || ObjectStores.IsUrl(folder))
        {
            throw new RefusedInputException($"'{folder}' is not a folder on this machine. Give one with --to.");
        }

        var isNew = !Directory.Exists(folder);
        try
        {
            // On the same disk, so that moving a file in takes no room and cannot stop halfway.
            using var staging = new ScratchFolder("files", Directory.CreateDirectory(folder).FullName);
            fill(staging.Location);
            MoveIn(staging.Location, folder);
        }
        catch when (isNew)
        {
            new FolderStore(folder).RemoveEmptyFolders("");
            throw;
        }
    }

    private static void MoveIn(string staging, string folder)
    {
        static List<string> NamesIn(string path) =>
            [
                .. new DirectoryInfo(path)
                    .EnumerateFileSystemInfos()
                    .Select(entry => entry.Name)
                    .Order(StringComparer.Ordinal),
            ];

        var list = Path.Combine(folder, ListName);
        var (present, fresh) = (NamesIn(folder), NamesIn(staging));
        var ours =
            File.Exists(list) && File.ReadAllLines(list) is [ListHeader, .. var listed]
                ? listed.Intersect(present).ToList()
                : [];
        if (present.Except(ours).Intersect(fresh, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } theirs)
        {
            throw new RefusedInputException(
                $"{Path.Combine(folder, theirs)} is in the way, and fertility did not write it. "
                    + "Move it, or give another folder with --to."
            );
        }

        void WriteList(IEnumerable<string> names)
        {
            File.WriteAllLines(Path.Combine(staging, ListName), [ListHeader, .. names]);
            File.Move(Path.Combine(staging, ListName), list, overwrite: true);
        }

        // Listed before they arrive, so that an interrupted move can be repeated.
        WriteList(ours.Union(fresh));
        fresh.ForEach(name => File.Move(Path.Combine(staging, name), Path.Combine(folder, name), overwrite: true));
        ours.Except(fresh).ToList().ForEach(name => File.Delete(Path.Combine(folder, name)));
        WriteList(fresh);
    }
}
