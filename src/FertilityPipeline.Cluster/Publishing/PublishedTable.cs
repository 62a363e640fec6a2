namespace FertilityPipeline.Cluster;

/// <summary>
/// One table of a release in PostgreSQL: its rows in <c>fertility_data</c>, and its view in <c>fertility</c>.
/// </summary>
internal static class PublishedTable
{
    /// <summary>The content on record after someone else's change. The trigger's function has the same word.</summary>
    public const string Altered = "altered";

    private const int MaxIndexColumns = 3;

    public static string View(string table) => $"fertility.{Session.Identifier(table)}";

    /// <summary>Whether it has its view, and the trigger that notices other people's changes.</summary>
    public static bool IsSetUp(Session session, string table) => session.Has(View(table)) && IsWatched(session, table);

    public static bool Fits(Session session, TableSchema schema)
    {
        if (!IsSetUp(session, schema.Name))
        {
            return false;
        }

        var present = session.ColumnsOf(Data(schema.Name));
        return schema.Columns.All(column => present.GetValueOrDefault(column.Name) == NameOf(column.Type));
    }

    public static bool HasLostView(Session session, string table) =>
        session.Has(Data(table)) && !session.Has(View(table));

    /// <summary>Those of a table's or a view's columns to which someone has given another type.</summary>
    public static IEnumerable<ColumnSpec> Retyped(TableSchema schema, Dictionary<string, string> present) =>
        schema.Columns.Where(column => present.TryGetValue(column.Name, out var type) && type != NameOf(column.Type));

    /// <summary>Columns are only ever added, at the end, so that what is built on the view stays valid.</summary>
    public static void Prepare(Session session, TableSchema schema, bool renewsView)
    {
        var (table, view) = (Data(schema.Name), View(schema.Name));

        // A change of columns waits for readers, and new readers would wait behind it. It gives way, and is retried.
        session.Execute("SET LOCAL lock_timeout = '500ms'");
        var present = session.ColumnsOf(table);
        RestoreTypes(session, schema, present);
        var added = schema
            .Columns.Where(column => !present.ContainsKey(column.Name))
            .Select(column => $"{Session.Identifier(column.Name)} {TypeOf(column)}")
            .ToList();
        if (present.Count == 0)
        {
            session.Execute($"CREATE TABLE {table} ({string.Join(", ", added)})");

            // Every table starts with its keys, the country first.
            if (
                schema.Columns.TakeWhile(column => column.Type != ColumnType.Number).Take(MaxIndexColumns).ToList() is
                { Count: > 0 } keys
            )
            {
                session.Execute($"CREATE INDEX ON {table} ({Names(keys)})");
            }
        }
        else if (added.Count > 0)
        {
            session.Execute($"ALTER TABLE {table} {string.Join(", ", added.Select(column => $"ADD {column}"))}");
        }

        if (renewsView || added.Count > 0 || !session.Has(view))
        {
            session.Execute($"CREATE OR REPLACE VIEW {view} AS SELECT * FROM {table}");
        }

        if (!IsWatched(session, schema.Name))
        {
            Watch(session, schema.Name, wasLost: present.Count == 0);
        }
        else if (added.Count > 0)
        {
            // The column may be one that was dropped.
            Distrust(session, schema.Name, "unknown");
        }
    }

    /// <summary>With null, all rows. A table that was dropped has none.</summary>
    public static void Delete(Session session, string table, IReadOnlySet<string>? countries)
    {
        if (!session.Has(Data(table)))
        {
            return;
        }

        _ = countries is null
            ? session.Execute($"DELETE FROM {Data(table)}")
            : session.Execute($"DELETE FROM {Data(table)} WHERE country = ANY($1)", [countries.ToArray()]);
    }

    /// <summary>Without truncating the file, which would lock readers out.</summary>
    public static int Vacuum(Session session, string table)
    {
        session.IsUnhurried = true;
        return session.Has(Data(table))
            ? session.Execute($"VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) {Data(table)}")
            : 0;
    }

    private static void RestoreTypes(Session session, TableSchema schema, Dictionary<string, string> present)
    {
        foreach (var column in Retyped(schema, present))
        {
            var name = Session.Identifier(column.Name);
            session.Execute($"DROP VIEW IF EXISTS {View(schema.Name)}");
            session.Execute(
                $"ALTER TABLE {Data(schema.Name)} ALTER {name} TYPE {TypeOf(column)} "
                    + $"USING {name}::{NameOf(column.Type)}"
            );
            Distrust(session, schema.Name, Altered);
        }
    }

    private static bool IsWatched(Session session, string table) =>
        session.Value<bool>(
            "SELECT tgenabled <> 'D' FROM pg_trigger WHERE tgrelid = to_regclass($1) AND tgname = 'note_change'",
            Data(table)
        );

    private static void Watch(Session session, string table, bool wasLost)
    {
        // Unlike dropping the trigger, neither of these waits for readers.
        session.Execute(
            session.Value<bool>(
                "SELECT true FROM pg_trigger WHERE tgrelid = to_regclass($1) AND tgname = 'note_change'",
                Data(table)
            )
                ? $"ALTER TABLE {Data(table)} ENABLE TRIGGER note_change"
                : $"CREATE TRIGGER note_change AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON {Data(table)} "
                    + "EXECUTE FUNCTION fertility_cluster.note_change()"
        );
        Distrust(session, table, wasLost ? Altered : "unknown");
    }

    private static void Distrust(Session session, string table, string content) =>
        session.Execute("UPDATE fertility_cluster.published_tables SET content = $2 WHERE name = $1", table, content);

    public static string Data(string table) => $"fertility_data.{Session.Identifier(table)}";

    public static string Names(IEnumerable<ColumnSpec> columns) =>
        string.Join(", ", columns.Select(column => Session.Identifier(column.Name)));

    private static string TypeOf(ColumnSpec column) =>
        column.Type == ColumnType.Text ? "text COLLATE \"C\"" : NameOf(column.Type);

    private static string NameOf(ColumnType type) =>
        type switch
        {
            ColumnType.Text => "text",
            ColumnType.Integer => "integer",
            _ => "double precision",
        };
}
