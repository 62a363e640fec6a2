using Npgsql;
using NpgsqlTypes;

namespace FertilityPipeline.Cluster;

/// <summary>A published table's rows, into PostgreSQL and out of it.</summary>
internal static class BinaryCopy
{
    public static void Insert(Session session, string table, ParquetTableReader part, IReadOnlySet<string> countries)
    {
        using var rows = session.Connection.BeginBinaryImport(
            $"COPY {PublishedTable.Data(table)} ({PublishedTable.Names(part.Schema.Columns)}) "
                + $"FROM STDIN (FORMAT BINARY)"
        );
        rows.Timeout = TimeSpan.FromMinutes(10);
        foreach (var batch in part.Batches())
        {
            var countryOf = RowDigests.CountryOf(batch);
            Copy(batch, Enumerable.Range(0, batch.RowCount).Where(row => countries.Contains(countryOf(row))), rows);
        }

        rows.Complete();
    }

    /// <summary>What a reader of the view gets. One frame, filled anew for each batch.</summary>
    public static IEnumerable<Frame> Read(Session session, TableSchema schema)
    {
        using var rows = session.Connection.BeginBinaryExport(
            $"COPY (SELECT {PublishedTable.Names(schema.Columns)} FROM "
                + $"{PublishedTable.View(schema.Name)}) TO STDOUT (FORMAT BINARY)"
        );
        rows.Timeout = TimeSpan.FromMinutes(10);
        var batch = new Frame(schema);
        while (rows.StartRow() > 0)
        {
            foreach (var column in batch.Columns)
            {
                ReadCell(rows, column);
            }

            if (batch.RowCount == ParquetTableWriter.RowGroupRows)
            {
                yield return batch;
                batch.Clear();
            }
        }

        yield return batch;
    }

    private static void ReadCell(NpgsqlBinaryExporter rows, Column column)
    {
        switch (column)
        {
            case TextColumn text when rows.IsNull:
                rows.Skip();
                text.Add("\uFFFF"); // No release has a null text, or this character.
                break;
            case TextColumn text:
                text.Add(rows.Read<string>(NpgsqlDbType.Text));
                break;
            case IntegerColumn integers:
                integers.Add(rows.Read<int?>(NpgsqlDbType.Integer));
                break;
            case NumberColumn numbers:
                numbers.Add(rows.Read<double?>(NpgsqlDbType.Double));
                break;
        }
    }

    private static void Copy(Frame batch, IEnumerable<int> chosen, NpgsqlBinaryImporter rows)
    {
        var columns = batch.Columns.ToArray();
        foreach (var row in chosen)
        {
            rows.StartRow();
            foreach (var column in columns)
            {
                switch (column)
                {
                    case TextColumn text:
                        rows.Write(Session.Storable(text[row]), NpgsqlDbType.Text);
                        break;
                    case IntegerColumn integers when integers[row] is { } integer:
                        rows.Write(integer, NpgsqlDbType.Integer);
                        break;
                    case NumberColumn numbers when numbers[row] is { } number:
                        rows.Write(number, NpgsqlDbType.Double);
                        break;
                    case IntegerColumn or NumberColumn:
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
