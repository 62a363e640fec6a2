namespace FertilityPipeline.Cluster;

/// <summary>
/// The release that a database shows, and the store whose it is. A store is known by its place, since a copy has all
/// else in common with it.
/// </summary>
internal sealed record ShownRelease(string Id, string Store, string? Machine)
{
    public static ShownRelease? In(Session session) =>
        session
            .Query("SELECT id, store, machine FROM fertility_cluster.published_release", row => new ShownRelease(
                row.GetString(0),
                row.GetString(1),
                row.Get<string>(2)
            ))
            .SingleOrDefault();

    public static void Record(Session session, ReleaseManifest release, IObjectStore store) =>
        session.Execute(
            """
            INSERT INTO fertility_cluster.published_release AS old VALUES (true, $1, $2, clock_timestamp(), $3, $4, $5)
            ON CONFLICT (is_the_row)
            DO UPDATE SET id = $1, created = $2, program_version = $3, store = $4, machine = $5,
                published = CASE WHEN (old.id, old.store) = ($1, $4) THEN old.published ELSE excluded.published END
            WHERE (old.id, old.store, old.machine) IS DISTINCT FROM ($1, $4, $5)
            """,
            release.Id,
            release.Created.UtcDateTime,
            release.ProgramVersion,
            store.Location,
            Environment.MachineName
        );

    /// <summary>Whether this is the store itself: in its place, reached by another path, or moved.</summary>
    public bool BelongsTo(IObjectStore store) =>
        Store == store.Location
        || (
            !ObjectStores.IsUrl(Store)
            && new ReleaseStore(store).Find(Id) is not null
            && (HasMovedTo(store) || LeadsTo(store))
        );

    /// <summary>A copy that has gone its own way has another current run.</summary>
    private bool HasMovedTo(IObjectStore store) =>
        (Machine ?? Environment.MachineName) == Environment.MachineName
        && !Path.Exists(Store)
        && new ReleaseStore(store).CurrentId(ReleaseStore.RunKind) == Id;

    /// <summary>As by a link or a second mount: what is written by one path shows by the other.</summary>
    private bool LeadsTo(IObjectStore store)
    {
        var probe = $"tmp/{Guid.NewGuid():N}";
        try
        {
            store.Write(probe, new MemoryStream());
            var isSeen = File.Exists(Path.Combine(Store, probe));
            store.Delete(probe);
            return isSeen;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
