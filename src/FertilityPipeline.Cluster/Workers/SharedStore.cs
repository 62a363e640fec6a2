namespace FertilityPipeline.Cluster;

/// <summary>
/// A run's store as a worker sees it. Its submitter has marked it, so one without the mark is an outage, not an empty
/// store.
/// </summary>
internal static class SharedStore
{
    public static ArtifactStore Open(string location)
    {
        Require(location);
        return new ArtifactStore(ObjectStores.OpenShared(location));
    }

    public static void Require(string location)
    {
        if (!IsThere(location))
        {
            throw Absent(location);
        }
    }

    public static bool IsThere(string location) =>
        ObjectStores.IsUrl(location) || StoreFormat.IsMarked(ObjectStores.Open(location));

    public static IOException Absent(string location) =>
        new(
            $"The worker on {Environment.MachineName} does not see the store {location}. "
                + "Every worker needs it at that path."
        );
}
