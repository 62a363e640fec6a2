using System.Text.RegularExpressions;

namespace FertilityPipeline.Storage;

/// <summary>Lists what a store holds. A file whose name is not one that we give is passed over.</summary>
internal static partial class StoreContents
{
    public const string SnapshotFolder = "snapshots/data";

    /// <summary>Every job's record by its path; null for one that is damaged, misplaced or of a later format.</summary>
    public static IEnumerable<(string Path, Artifact? Artifact)> Records(IObjectStore files) =>
        from path in Walk(files, "artifacts", RecordName())
        let artifact = files.ReadAll(path) is { } bytes ? ArtifactRecord.TryRead(bytes) : null
        select (
            path,
            artifact is { Format: <= StoreFormat.Version } && ArtifactStore.RecordPath(artifact.Address) == path
                ? artifact
                : null
        );

    /// <summary>The files that are named by their hash: jobs' tables and downloads.</summary>
    public static IEnumerable<(string Path, string Sha256)> Hashed(IObjectStore files) =>
        Walk(files, "objects", ObjectName())
            .Concat(Walk(files, SnapshotFolder, SnapshotName()))
            .Select(path => (path, Path.GetFileNameWithoutExtension(path)));

    public static IEnumerable<string> Parts(IObjectStore files, string release) =>
        Walk(files, $"releases/{release}", PartName());

    /// <summary>Every hash in a file, even in one that cannot be parsed.</summary>
    public static IEnumerable<string> HashesIn(IObjectStore files, string path) =>
        Hash().Matches(System.Text.Encoding.UTF8.GetString(files.ReadAll(path) ?? [])).Select(match => match.Value);

    private static IEnumerable<string> Walk(IObjectStore files, string folder, Regex wanted) =>
        files
            .List(folder)
            .Order(StringComparer.Ordinal)
            .SelectMany(name =>
                wanted.IsMatch(name) ? [$"{folder}/{name}"]
                : FolderName().IsMatch(name) ? Walk(files, $"{folder}/{name}", wanted)
                : []
            );

    [GeneratedRegex(@"^[0-9a-f]{32}\.json$")]
    private static partial Regex RecordName();

    [GeneratedRegex(@"^[0-9a-f]{64}\.parquet$")]
    private static partial Regex ObjectName();

    [GeneratedRegex("^[0-9a-f]{64}$")]
    private static partial Regex SnapshotName();

    [GeneratedRegex(@"^part-[0-9]+\.parquet$")]
    private static partial Regex PartName();

    [GeneratedRegex("^[0-9a-z_]+$")]
    private static partial Regex FolderName();

    [GeneratedRegex("[0-9a-f]{64}")]
    private static partial Regex Hash();
}
