using System.Text;
using System.Text.Unicode;
using FertilityPipeline.Sources.Files;
using Parquet;
using Parquet.Schema;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A Parquet file, one row group at a time. The columns' names are line 1. Nested columns are left out.
/// </summary>
internal sealed class ParquetFile : IContainer
{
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
        var reader = Guarded(file, () => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        var halves = Guarded(file, () => HalvesAsBytes(reader));
        var fields = Guarded(file, () =>
            reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList()
        );
        yield return [.. fields.Select(field => field.Name)];

        var row = new object?[fields.Count];
        var cellsInFile = 0.0;
        for (var index = 0; index < reader.RowGroupCount && fields.Count > 0; index++)
        {
            using var group = Guarded(file, () => reader.OpenRowGroupReader(index));
            var cellsInGroup = (double)group.RowCount * fields.Count;
            cellsInFile += cellsInGroup;
            RefusePastLimits(file, cellsInGroup, cellsInFile);

            var columns = Guarded(file, () =>
                fields.ConvertAll(field => Column(group, field, halves.Contains(field.Name)))
            );
            for (var number = 0; number < group.RowCount; number++)
            {
                for (var column = 0; column < row.Length; column++)
                {
                    row[column] = columns[column](number);
                }

                yield return row;
            }
        }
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
            throw file.Refusal(null, "the Parquet file is damaged, cut off or encrypted. Write it again.");
        }
    }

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

    /// <summary>
    /// The library can make no schema with 16-bit floats. Without their annotation, they are pairs of bytes.
    /// </summary>
    /// <returns>The names of those columns.</returns>
    private static HashSet<string> HalvesAsBytes(ParquetReader reader)
    {
        var halves = reader.Metadata!.Schema.FindAll(column => column.LogicalType?.FLOAT16 is not null);
        halves.ForEach(column => column.LogicalType = null);
        return [.. halves.Select(column => column.Name)];
    }

    /// <returns>The value in each row.</returns>
    private static Func<int, object?> Column(ParquetRowGroupReader group, DataField field, bool isHalf)
    {
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Boolean => Values<bool>(),
            TypeCode.Byte => Values<byte>(),
            TypeCode.SByte => Values<sbyte>(),
            TypeCode.Int16 => Values<short>(),
            TypeCode.UInt16 => Values<ushort>(),
            TypeCode.Int32 => Values<int>(),
            TypeCode.UInt32 => Values<uint>(),
            TypeCode.Int64 => Values<long>(),
            TypeCode.UInt64 => Values<ulong>(),
            TypeCode.Single => Values<float>(),
            TypeCode.Double => Values<double>(),
            TypeCode.Decimal => Values<decimal>(),
            TypeCode.DateTime => Values<DateTime>(),
            _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(),
            _ when field.ClrType == typeof(Guid) => Values<Guid>(),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => Values<ReadOnlyMemory<char>>(text =>
                text.ToString()
            ),
            _ when field.ClrType == typeof(ReadOnlyMemory<byte>) => Values<ReadOnlyMemory<byte>>(bytes =>
                FromBytes(bytes.Span, isHalf)
            ),
            _ => _ => Cell.Unread(field.ClrType.Name),
        };

        Func<int, object?> Values<T>(Func<T, object>? convert = null)
            where T : struct
        {
            convert ??= value => value;
            if (field.IsNullable)
            {
                var nullable = new T?[group.RowCount];
                group.ReadAsync(field, nullable.AsMemory()).AsTask().GetAwaiter().GetResult();
                return row => nullable[row] is { } value ? convert(value) : null;
            }

            var values = new T[group.RowCount];
            group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => convert(values[row]);
        }
    }

    /// <summary>Older writers store text as bytes, with no annotation.</summary>
    private static object FromBytes(ReadOnlySpan<byte> bytes, bool isHalf)
    {
        if (isHalf && bytes.Length == 2)
        {
            return (float)BitConverter.ToHalf(bytes);
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Cell.Unread("binary");
    }
}
