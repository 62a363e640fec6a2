namespace FertilityPipeline.Cluster;

/// <summary>What a scheduled pipeline's store says of itself.</summary>
/// <param name="Current">The current run's ID.</param>
/// <param name="Candidate">The run that waits for review.</param>
/// <param name="LocalRun">The latest that published without the cluster.</param>
/// <param name="Fault">Why it cannot be used.</param>
internal sealed record StoreView(string? Current, ReleaseEvent? Candidate, LocalRun? LocalRun, string? Fault)
{
    public static StoreView Of(string location)
    {
        try
        {
            var files = ObjectStores.Open(location);
            var releases = new ReleaseStore(files);
            var current = releases.AllCurrent.GetValueOrDefault(ReleaseStore.RunKind);
            return current is not null && files.SizeOf(ReleaseStore.ManifestPath(current)) is null
                ? Faulty($"The current release {current} is missing from {location}. Restore it.")
                : new StoreView(
                    current,
                    releases.History.Candidate(ReleaseStore.RunKind),
                    LocalRun.Latest(files),
                    null
                );
        }
        catch (Exception fault) when (fault is IOException or DamagedReleaseException or UnreadableStoreException)
        {
            return Faulty(fault.Message);
        }
    }

    public static StoreView Faulty(string fault) => new(null, null, null, fault);

    public static string Lost(string location) =>
        $"The store {location} is empty, though runs have published there. "
        + "Mount or restore it, or start it anew with 'fertility run'.";

    /// <summary>A store that is not mounted looks like a new one. Only the database can tell them apart.</summary>
    public static bool HadRelease(Session session, string location) =>
        session.Value<bool>(
            """
            SELECT EXISTS (SELECT FROM fertility_cluster.runs WHERE store = $1 AND kind = $2 AND release IS NOT NULL)
                OR EXISTS (SELECT FROM fertility_cluster.published_release WHERE store = $1)
                OR EXISTS (SELECT FROM fertility_cluster.schedules WHERE store = $1 AND had_release)
            """,
            location,
            ReleaseStore.RunKind
        );

    /// <summary>Notes that there is a release, or finds that there should be one.</summary>
    public StoreView CheckedAgainst(Session session, string location)
    {
        if (Current is not null)
        {
            session.Execute(
                "UPDATE fertility_cluster.schedules SET had_release = true WHERE store = $1 AND NOT had_release",
                location
            );
        }

        var isEmpty = this is { Current: null, Candidate: null, Fault: null };
        return isEmpty && HadRelease(session, location) ? Faulty(Lost(location)) : this;
    }
}
