using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>
/// All that goes into the database when a run is submitted, read from the store beforehand so that the transaction is
/// short.
/// </summary>
internal sealed record PreparedRun(
    RunRequest Request,
    IObjectStore Files,
    bool Replaces,
    string? BaseRelease,
    IReadOnlyList<ObservationCopy> Observations
)
{
    public string Store => Files.Location;

    public string MethodVersion { get; init; } = AllStages.MethodVersion;

    public static PreparedRun Of(RunRequest request, ArtifactStore store, bool replaces) =>
        new(
            request,
            store.Files,
            replaces,
            new ReleaseStore(store.Files).CurrentId(request.Kind),
            ObservationCopies.Take(request, store)
        );
}
