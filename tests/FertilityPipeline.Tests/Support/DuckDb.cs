using System.Globalization;
using System.Text.Json;
using DuckDB.NET.Data;

namespace FertilityPipeline.Tests.Support;

/// <summary>An independent reader of a release: each of its tables is a view.</summary>
internal sealed class DuckDb : IDisposable
{
    private readonly DuckDBConnection _connection = new("DataSource=:memory:");

    public DuckDb(string output, string kind = "run")
    {
        _connection.Open();
        Query("SET autoinstall_known_extensions = false; SET threads = 1");
        var id = JsonDocument
            .Parse(File.ReadAllText(Path.Combine(output, "current.json")))
            .RootElement.GetProperty(kind)
            .GetString()!;
        foreach (var table in Directory.GetDirectories(Path.Combine(output, "releases", id)))
        {
            Query($"CREATE VIEW \"{Path.GetFileName(table)}\" AS FROM '{table}/*.parquet'");
        }
    }

    public List<object?[]> Query(string sql)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<object?[]> rows = [];
        while (reader.Read())
        {
            rows.Add([
                .. Enumerable
                    .Range(0, reader.FieldCount)
                    .Select(column => reader.IsDBNull(column) ? null : reader.GetValue(column)),
            ]);
        }

        return rows;
    }

    /// <summary>The first column, with NaN for null.</summary>
    public List<double> Numbers(string sql) =>
        [.. Query(sql).Select(row => Convert.ToDouble(row[0] ?? double.NaN, CultureInfo.InvariantCulture))];

    public int Count(string from) => (int)Numbers($"SELECT count(*) FROM {from}")[0];

    public void Dispose() => _connection.Dispose();
}
