using Apache.Arrow.Ipc;
using FertilityPipeline.Sources.Files;
using ParquetSharp.Arrow;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A Parquet file, a batch of rows at a time. The columns' names are line 1. Nested columns are left out.
/// </summary>
internal sealed class ParquetFile : IContainer
{
    private const int BatchRows = 1024;

    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        if (!start.AsSpan().StartsWith("PAR1"u8))
        {
            return null;
        }

        var seekable = file.Seekable() with { Extension = "" };
        return [new StoredTable(seekable, RowsOf(seekable))];
    }

    private static IEnumerable<object?[]> RowsOf(InputFile file)
    {
        using var stream = file.Open();
        using var properties = ArrowReaderProperties.GetDefault();
        (properties.UseThreads, properties.PreBuffer, properties.BatchSize) = (false, false, BatchRows);
        using var checks = ParquetSharp.ReaderProperties.GetDefaultReaderProperties();
        checks.EnablePageChecksumVerification();
        using var reader = Guarded(file, () =>
            new ParquetSharp.Arrow.FileReader(stream, checks, properties, leaveOpen: true)
        );
        var fields = Guarded(file, () => FlatFields(reader));
        yield return [.. fields.Select(field => field.Name)];

        int[] columns = [.. fields.Select(field => field.Column)];
        var cellsInFile = 0.0;
        foreach (var (group, rows) in columns.Length > 0 ? Guarded(file, () => GroupSizes(reader)).Index() : [])
        {
            var cellsInGroup = (double)rows * columns.Length;
            cellsInFile += cellsInGroup;
            RefusePastLimits(file, cellsInGroup, cellsInFile);
            using var batches = Guarded(file, () => reader.GetRecordBatchReader([group], columns));
            var missing = rows;
            while (Guarded(file, () => NextRows(batches, fields)) is { } batch)
            {
                missing -= batch.Count;
                foreach (var row in batch)
                {
                    yield return row;
                }
            }

            // The library ends a row group without a word where any of its columns ends.
            if (missing != 0)
            {
                throw Damaged(file);
            }
        }
    }

    private static List<FlatField> FlatFields(ParquetSharp.Arrow.FileReader reader)
    {
        using var file = reader.ParquetReader;
        List<FlatField> fields = [];
        foreach (var each in reader.SchemaManifest.SchemaFields.Where(each => each.ColumnIndex >= 0))
        {
            using var type = file.FileMetaData.Schema.Column(each.ColumnIndex).LogicalType;
            fields.Add(new(each.Field.Name, each.ColumnIndex, type.Type));
        }

        return fields;
    }

    private static List<long> GroupSizes(ParquetSharp.Arrow.FileReader reader)
    {
        using var file = reader.ParquetReader;
        List<long> sizes = [];
        for (var index = 0; index < reader.NumRowGroups; index++)
        {
            using var group = file.RowGroup(index);
            sizes.Add(group.MetaData.NumRows);
        }

        return sizes.Sum() == file.FileMetaData.NumRows
            ? sizes
            : throw new InvalidDataException("The row groups do not add up to the file's rows.");
    }

    /// <summary>Null after the last.</summary>
    private static List<object?[]>? NextRows(IArrowArrayStream batches, List<FlatField> fields)
    {
        using var batch = batches.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult();
        if (batch is null)
        {
            return null;
        }

        var columns = batch.Arrays.Zip(fields, (values, field) => (Values: values, field.Type)).ToArray();
        return
        [
            .. Enumerable
                .Range(0, batch.Length)
                .Select(row => Array.ConvertAll(columns, column => ParquetValues.At(column.Values, column.Type, row))),
        ];
    }

    /// <summary>The library meets a damaged file with exceptions of any type.</summary>
    private static T Guarded<T>(InputFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RefusedInputException or OutOfMemoryException))
        {
            throw Damaged(file);
        }
    }

    private static RefusedInputException Damaged(InputFile file) =>
        file.Refusal(null, "the Parquet file is damaged, cut off or encrypted. Write it again.");

    private static void RefusePastLimits(InputFile file, double cellsInGroup, double cellsInFile)
    {
        if (cellsInGroup > InputLimits.CellsPerRowGroup)
        {
            throw file.Refusal(
                null,
                Invariant(
                    $"a row group has more than the limit of {InputLimits.CellsPerRowGroup:N0} cells. "
                        + $"Write the file with smaller row groups."
                )
            );
        }

        if (cellsInFile > InputLimits.CellsPerParquetFile)
        {
            throw file.Refusal(
                null,
                Invariant(
                    $"holds more than the limit of {InputLimits.CellsPerParquetFile:N0} cells. Split it by country."
                )
            );
        }
    }

    private sealed record FlatField(string Name, int Column, ParquetSharp.LogicalTypeEnum Type);
}
