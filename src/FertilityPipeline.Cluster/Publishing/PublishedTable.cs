using Npgsql;
using NpgsqlTypes;

namespace FertilityPipeline.Cluster;

/// <summary>
/// One table of a release in PostgreSQL: its rows in <c>fertility_data</c>, and its view in <c>fertility</c>.
/// </summary>
internal static class PublishedTable
{
    private const int MaxIndexColumns = 3;

    /// <summary>Columns are only ever added, at the end, so that what is built on the view stays valid.</summary>
    public static void Prepare(Session session, TableSchema schema)
    {
        var (table, view) = (Data(schema.Name), $"fertility.{Session.Identifier(schema.Name)}");
        session.IsUnhurried = true;
        session.Lock("publication");

        // A change of columns waits for readers, and new readers would wait behind it. It gives way, and is retried.
        session.Execute("SET LOCAL lock_timeout = '500ms'");
        var present = session.Column<string>(
            "SELECT attname::text FROM pg_attribute WHERE attrelid = to_regclass($1) "
                + "AND attnum > 0 AND NOT attisdropped",
            table
        );
        var added = schema
            .Columns.Where(column => !present.Contains(column.Name))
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

        if (added.Count > 0 || !session.Value<bool>("SELECT to_regclass($1) IS NOT NULL", view))
        {
            session.Execute($"CREATE OR REPLACE VIEW {view} AS SELECT * FROM {table}");
        }
    }

    public static void Replace(Session session, string table, IEnumerable<ParquetTableReader> parts)
    {
        session.Execute($"DELETE FROM {Data(table)}");
        foreach (var part in parts)
        {
            using var rows = session.Connection.BeginBinaryImport(
                $"COPY {Data(table)} ({Names(part.Schema.Columns)}) FROM STDIN (FORMAT BINARY)"
            );
            rows.Timeout = TimeSpan.FromMinutes(10);
            foreach (var batch in part.Batches())
            {
                Copy(batch, rows);
            }

            rows.Complete();
        }
    }

    /// <summary>Without truncating the file, which would lock readers out.</summary>
    public static int Vacuum(Session session, string table)
    {
        session.IsUnhurried = true;
        return session.Execute($"VACUUM (ANALYZE, SKIP_LOCKED, TRUNCATE false) {Data(table)}");
    }

    private static string Data(string table) => $"fertility_data.{Session.Identifier(table)}";

    private static string Names(IEnumerable<ColumnSpec> columns) =>
        string.Join(", ", columns.Select(column => Session.Identifier(column.Name)));

    private static string TypeOf(ColumnSpec column) =>
        column.Type switch
        {
            ColumnType.Text => "text COLLATE \"C\"",
            ColumnType.Integer => "integer",
            _ => "double precision",
        };

    private static void Copy(Frame batch, NpgsqlBinaryImporter rows)
    {
        var columns = batch.Columns.ToArray();
        for (var row = 0; row < batch.RowCount; row++)
        {
            rows.StartRow();
            foreach (var column in columns)
            {
                switch (column)
                {
                    case Column<string> text:
                        rows.Write(Session.Storable(text[row]), NpgsqlDbType.Text);
                        break;
                    case Column<int?> integers when integers[row] is { } integer:
                        rows.Write(integer, NpgsqlDbType.Integer);
                        break;
                    case Column<double?> numbers when numbers[row] is { } number:
                        rows.Write(number, NpgsqlDbType.Double);
                        break;
                    case Column<int?> or Column<double?>:
                        rows.WriteNull();
                        break;
                    default:
                        throw new NotSupportedException(
                            $"{batch.Schema.Name} has a kind of column that cannot be published."
                        );
                }
            }
        }
    }
}
