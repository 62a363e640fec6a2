namespace FertilityPipeline.Cluster;

/// <summary>
/// Puts a release behind the views in the schema <c>fertility</c>. The old rows are deleted and the new ones copied in
/// within one transaction. Unlike a swap of tables, that takes no lock that a reader could wait for or hold up, shows
/// an old snapshot its own release, and keeps the grants and the views that users have built on ours.
/// </summary>
internal sealed class PostgresPublisher(Database database, IObjectStore store)
{
    private readonly ReleaseStore _releases = new(store);
    private readonly HashSet<string> _changed = [];

    /// <summary>
    /// Makes any stored release current, in PostgreSQL and in the store. If loading fails, both keep the last one.
    /// </summary>
    /// <returns>False if it was current in the store already.</returns>
    public bool MakeCurrent(
        ReleaseManifest release,
        Action<string?>? check = null,
        ReleaseMove? move = null
    )
    {
        AddTables(release);
        var isNew = false;
        database.Transact(session =>
        {
            Load(session, release);
            isNew |= _releases.MakeCurrent(release, check, (move ?? new ReleaseMove(ReleaseMove.Published, true)) with { Postgres = true });
        });
        Tidy();
        return isNew;
    }

    /// <summary>A database shows one output's releases. Two pipelines must not take turns in it unnoticed.</summary>
    public void CheckOwner(bool replace)
    {
        var published = database.Use(session =>
            session.Query("SELECT id, store FROM fertility_cluster.published_release", row =>
                (row.GetString(0), row.GetString(1))
            )
        );
        if (!replace && published is [var (id, owner)] && owner != store.Location && _releases.Find(id) is null)
        {
            throw new RefusedInputException(
                $"{database} shows release {id} of {owner}. "
                    + $"Give {store.Location} a database of its own, or run with --replace to take this one over."
            );
        }
    }

    /// <summary>Adds the tables, columns and views that the release is the first to have.</summary>
    public void AddTables(ReleaseManifest release)
    {
        foreach (var table in release.Tables.Keys)
        {
            if (database.Use(session => Holds(session, release, table)))
            {
                continue;
            }

            foreach (var schema in _releases.Parts(release, table).Take(1).Select(part => part.Schema).ToList())
            {
                database.Transact(session => PublishedTable.Prepare(session, schema));
            }
        }
    }

    /// <summary>Readers see the release once the caller commits.</summary>
    public void Load(Session session, ReleaseManifest release)
    {
        session.IsUnhurried = true;
        session.Execute(
            "SET LOCAL idle_in_transaction_session_timeout = '10min'; SET LOCAL tcp_keepalives_idle = 20; "
                + "SET LOCAL tcp_keepalives_interval = 5; SET LOCAL tcp_keepalives_count = 4"
        );
        session.Lock("publication");
        var tables = session.Column<string>("SELECT name FROM fertility_cluster.published_tables");
        foreach (
            var table in tables.Union(release.Tables.Keys).Where(table => !Holds(session, release, table)).ToList()
        )
        {
            PublishedTable.Replace(
                session,
                table,
                release.Tables.ContainsKey(table) ? _releases.Parts(release, table) : []
            );
            session.Execute(
                "INSERT INTO fertility_cluster.published_tables VALUES ($1, "
                    + "$2) ON CONFLICT (name) DO UPDATE SET content = $2",
                table,
                ContentOf(release, table)
            );
            _changed.Add(table);
        }

        session.Execute(
            """
            INSERT INTO fertility_cluster.published_release AS old VALUES (true, $1, $2, clock_timestamp(), $3, $4)
                ON CONFLICT (is_the_row)
            DO UPDATE SET id = $1, created = $2, published = excluded.published, program_version = $3, store = $4
                WHERE (old.id, old.store) <> ($1, $4)
            """,
            release.Id,
            release.Created.UtcDateTime,
            release.ProgramVersion,
            store.Location
        );
    }

    /// <summary>
    /// Frees the old rows' space and renews the statistics, sooner than autovacuum would. The release is out, whatever
    /// happens here.
    /// </summary>
    public void Tidy()
    {
        try
        {
            foreach (var table in _changed)
            {
                (database with { Patience = TimeSpan.Zero }).Use(session => PublishedTable.Vacuum(session, table));
            }
        }
        catch (DatabaseException fault)
        {
            database.Log($"The published tables were not vacuumed. {fault.Message}");
        }
    }

    private static string ContentOf(ReleaseManifest release, string table) =>
        string.Join(' ', (release.Tables.GetValueOrDefault(table) ?? []).Select(part => part.File.Sha256));

    private static bool Holds(Session session, ReleaseManifest release, string table) =>
        session.Value<bool>(
            "SELECT content = $2 AND (content = '' OR to_regclass('fertility.' || quote_ident(name)) "
                + "IS NOT NULL) FROM fertility_cluster.published_tables WHERE name = $1",
            table,
            ContentOf(release, table)
        );
}
