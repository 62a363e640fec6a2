namespace FertilityPipeline.Sources.Files;

internal static class FolderWalk
{
    /// <summary>Marks a folder that this program wrote, so that a run never reads its own results.</summary>
    public const string OutputMarker = "store.json";

    public const string OutputReason = "a folder of this program's own output";

    /// <summary>The visible files at any depth, in the order that they would have in a zip.</summary>
    public static IEnumerable<(string Path, long Length)> FilesIn(string root, List<SkippedFile> skipped)
    {
        var files = new List<(string Path, long Length)>();
        var visited = new HashSet<string>(StringComparer.Ordinal);
        Visit(root, RealPath(new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(root)))));
        return files.OrderBy(f => f.Path.Replace(Path.DirectorySeparatorChar, '/'), StringComparer.Ordinal);

        void Visit(string folder, string realPath)
        {
            if (!visited.Add(realPath))
            {
                skipped.Add(new SkippedFile(folder, "a second way into a folder that is read already"));
                return;
            }

            if (File.Exists(Path.Combine(folder, OutputMarker)))
            {
                skipped.Add(new SkippedFile(folder, OutputReason));
                return;
            }

            foreach (
                var entry in new DirectoryInfo(folder)
                    .EnumerateFileSystemInfos()
                    .Where(e => !IsHidden(e.Name))
                    .OrderBy(e => e.Name, StringComparer.Ordinal)
            )
            {
                var path = Path.Combine(folder, entry.Name);
                if (entry is DirectoryInfo directory)
                {
                    Visit(path, RealPath(directory));
                }
                else if (Target(entry) is FileInfo { Exists: true } file)
                {
                    files.Add((path, file.Length));
                }
                else
                {
                    skipped.Add(new SkippedFile(path, "a link that leads nowhere"));
                }

                if (files.Count + visited.Count > InputLimits.FilesPerSource)
                {
                    throw new RefusedInputException(
                        new InputProblem(
                            root,
                            null,
                            Invariant(
                                $"holds more than the limit of {InputLimits.FilesPerSource:N0} files. "
                                    + $"Name the folder that has the data."
                            )
                        )
                    );
                }
            }
        }
    }

    /// <summary>Dot files, the resource forks that macOS adds to zips, and Office's lock files.</summary>
    public static bool IsHidden(string name) =>
        name.StartsWith('.') || name == "__MACOSX" || name.StartsWith("~$", StringComparison.Ordinal);

    private static FileSystemInfo? Target(FileSystemInfo entry)
    {
        try
        {
            return entry.LinkTarget is null ? entry : entry.ResolveLinkTarget(returnFinalTarget: true);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static string RealPath(DirectoryInfo folder)
    {
        if (folder.Parent is not { } parent)
        {
            return folder.FullName;
        }

        // A relative link counts from where its folder really is.
        var here = new DirectoryInfo(Path.Combine(RealPath(parent), folder.Name));
        return here.LinkTarget is not null && Target(here) is { } target
            ? RealPath(new DirectoryInfo(Path.TrimEndingDirectorySeparator(target.FullName)))
            : here.FullName;
    }
}
