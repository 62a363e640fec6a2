using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>
/// The latest run that published without the cluster, for <c>serve</c> to learn of. The history does not show one that
/// changed nothing, which is what a run after a mended fault usually does.
/// </summary>
internal sealed record LocalRun(
    int Format,
    DateTimeOffset Ended,
    string Release,
    IReadOnlyList<CountryFailure> Failures
)
{
    private const string Path = "local-run.json";

    /// <summary>Null if there was none, or its record is damaged.</summary>
    public static LocalRun? Latest(IObjectStore files) =>
        ReleaseJson.TryRead(files.ReadAll(Path), ReleaseJson.Default.LocalRun, Path);

    public static void Record(IObjectStore files, string release, IReadOnlyList<CountryFailure> failures)
    {
        var run = new LocalRun(StoreFormat.Version, DateTimeOffset.UtcNow, release, failures);
        try
        {
            files.Write(Path, new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(run, ReleaseJson.Default.LocalRun)));
        }
        catch (IOException)
        {
            // The release is out, so the run has not failed.
        }
    }
}
