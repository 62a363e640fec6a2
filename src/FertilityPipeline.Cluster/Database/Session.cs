using Npgsql;

namespace FertilityPipeline.Cluster;

/// <summary>An open connection. Values are passed as $1, $2, … and never written into a statement.</summary>
internal sealed class Session(NpgsqlConnection connection)
{
    public NpgsqlConnection Connection => connection;

    /// <summary>Lifts the connection's time limit, for statements over a whole table and waits for a lock.</summary>
    public bool IsUnhurried { get; set; }

    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>PostgreSQL's text cannot hold a zero.</summary>
    public static string Storable(string text) => text.Replace('\0', '\uFFFD');

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<NpgsqlDataReader, T> read, params object?[] values)
    {
        using var command = Command(sql, values);
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    public List<T> Column<T>(string sql, params object?[] values) => Query(sql, row => row.Get<T>(0)!, values);

    /// <summary>The default if there is no row.</summary>
    public T? Value<T>(string sql, params object?[] values) => Column<T>(sql, values).FirstOrDefault();

    /// <summary>Waits for a lock that is held until the transaction ends.</summary>
    public void Lock(string name) =>
        Execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", $"fertility {name}");

    /// <summary>As <see cref="Lock"/>, but false at once if another has it.</summary>
    public bool TryLock(string name) =>
        Value<bool>("SELECT pg_try_advisory_xact_lock(hashtextextended($1, 0))", $"fertility {name}");

    /// <summary>Whether there is such a table or view.</summary>
    public bool Has(string relation) => Value<bool>("SELECT to_regclass($1) IS NOT NULL", relation);

    /// <summary>Each column's type, by its name. Empty if there is no such table or view.</summary>
    public Dictionary<string, string> ColumnsOf(string relation) =>
        Query(
                "SELECT attname::text, format_type(atttypid, atttypmod) FROM pg_attribute "
                    + "WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped",
                row => (row.GetString(0), row.GetString(1)),
                relation
            )
            .ToDictionary();

    private NpgsqlCommand Command(string sql, object?[] values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.CommandTimeout = IsUnhurried ? 0 : command.CommandTimeout;
        foreach (var value in values)
        {
            command.Parameters.Add(
                new NpgsqlParameter { Value = value is string text ? Storable(text) : value ?? DBNull.Value }
            );
        }

        return command;
    }
}

internal static class RowReading
{
    /// <summary>The default for a null.</summary>
    public static T? Get<T>(this NpgsqlDataReader row, int column) =>
        row.IsDBNull(column) ? default : row.GetFieldValue<T>(column);
}
