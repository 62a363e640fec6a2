namespace FertilityPipeline.Cluster;

/// <summary>
/// Puts a release behind the views in the schema <c>fertility</c>. The rows that change are deleted and copied in
/// within one transaction. Unlike a swap of tables, that takes no lock that a reader could wait for or hold up, shows
/// an old snapshot its own release, and keeps the grants and the views that users have built on ours.
/// </summary>
/// <param name="database">Where the views are.</param>
/// <param name="store">Where the releases are.</param>
/// <param name="takesOver">Whether the database may be showing another store.</param>
internal sealed class PostgresPublisher(Database database, IObjectStore store, bool takesOver = false)
{
    private readonly ReleaseStore _releases = new(store);
    private readonly HashSet<string> _changed = [];

    /// <summary>Whether every row is written, whatever the tables are on record as holding.</summary>
    public bool RewritesAll { get; init; }

    /// <summary>
    /// Makes any stored release current, in PostgreSQL and in the store. If loading fails, both keep the last one.
    /// </summary>
    /// <returns>False if it was current in the store already.</returns>
    public bool MakeCurrent(ReleaseManifest release, Action<string?>? check = null, ReleaseMove? move = null)
    {
        move ??= new ReleaseMove(ReleaseMove.Published, Postgres: true);
        var isNew = false;
        Load(release, _ => isNew |= _releases.MakeCurrent(release, check, move with { Postgres = true }));
        Tidy();
        return isNew;
    }

    /// <summary>A database shows one output's releases. Two pipelines must not take turns in it unnoticed.</summary>
    public void CheckOwner() => CheckOwner(database.Use(ShownRelease.In));

    /// <summary>Readers see the release once <paramref name="beforeCommit"/> has returned.</summary>
    public void Load(ReleaseManifest release, Action<Session> beforeCommit)
    {
        CheckOwner();
        AddTables(release);
        PublicationTurn.Transact(database, session =>
        {
            var shown = ShownRelease.In(session);
            CheckOwner(shown);
            if (shown is not null && shown.Store != store.Location)
            {
                database.Log($"{database} has shown {shown.Store}, and shows {store.Location} from now on.");
            }

            UpdateTables(session, release);
            ShownRelease.Record(session, release, store);
            beforeCommit(session);
        });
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

    private static bool HasSchemas(Session session) =>
        session.Has("fertility.release") && session.Value<bool>("SELECT to_regnamespace('fertility_data') IS NOT NULL");

    /// <summary>The first migration made them, but anyone may have dropped them since.</summary>
    private static void RestoreSchemas(Session session)
    {
        // Even with IF NOT EXISTS, creating a schema takes a right that the role may have lost.
        var missing = session.Column<string>(
            "SELECT name FROM unnest(ARRAY['fertility', 'fertility_data']) name WHERE to_regnamespace(name) IS NULL"
        );
        missing.ForEach(schema => session.Execute($"CREATE SCHEMA {schema}"));
        if (!session.Has("fertility.release"))
        {
            session.Execute(
                "CREATE VIEW fertility.release AS "
                    + "SELECT id, created, published, program_version FROM fertility_cluster.published_release"
            );
        }
    }

    private void CheckOwner(ShownRelease? shown)
    {
        if (!takesOver && shown?.BelongsTo(store) == false)
        {
            throw new RefusedInputException(
                $"{database} shows release {shown.Id} of {shown.Store}, and {store.Location} is another output, even "
                    + "if it began as a copy. Give it a database of its own, or keep it out of PostgreSQL with "
                    + "--set publish.postgres=false or --files-only. To hand the database over to it, as after a move, "
                    + "use 'fertility releases republish --take-over' or run with --replace."
            );
        }
    }

    /// <summary>
    /// Adds the tables, columns and views that the release is the first to have, or that were dropped.
    /// </summary>
    private void AddTables(ReleaseManifest release)
    {
        if (!database.Use(HasSchemas))
        {
            PublicationTurn.Transact(database, RestoreSchemas);
        }

        foreach (
            var table in release.Tables.Keys.Where(table => !database.Use(session => Holds(session, release, table)))
        )
        {
            if (!RewritesAll && database.Use(session => PublishedTable.HasLostView(session, table)))
            {
                database.Log($"The view {table} was dropped in PostgreSQL, and is made again, without its grants.");
            }

            var schema = _releases.Parts(release, table).First().Schema;
            if (RewritesAll || !database.Use(session => PublishedTable.Fits(session, schema)))
            {
                PublicationTurn.Transact(database, session => PublishedTable.Prepare(session, schema, RewritesAll));
            }
        }
    }

    private bool Holds(Session session, ReleaseManifest release, string table) =>
        !RewritesAll
        && PublishedTable.IsSetUp(session, table)
        && session.Value<string>("SELECT content FROM fertility_cluster.published_tables WHERE name = $1", table)
            == TableUpdate.ContentOf(release, table);

    private void UpdateTables(Session session, ReleaseManifest release)
    {
        // Locked, so that a change that someone makes meanwhile is noted after ours.
        var contents = session
            .Query("SELECT name, content FROM fertility_cluster.published_tables FOR UPDATE", row =>
                (row.GetString(0), row.GetString(1))
            )
            .ToDictionary();
        foreach (var table in contents.Keys.Union(release.Tables.Keys))
        {
            var content = RewritesAll ? null : contents.GetValueOrDefault(table);
            if (content == PublishedTable.Altered)
            {
                database.Log($"The table {table} was changed or dropped in PostgreSQL, and is written again.");
            }

            if (content != TableUpdate.ContentOf(release, table))
            {
                new TableUpdate(session, _releases, release, table).Apply(content);
                _changed.Add(table);
            }
        }
    }
}
