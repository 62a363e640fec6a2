using System.Text;
using FertilityPipeline.Sources.Files;
using Parquet;
using Parquet.Schema;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A Parquet file as text, one row group at a time. The columns' names are line 1. Nested columns are left out.</summary>
internal sealed class ParquetText(InputFile file) : ForwardStream
{
    private readonly Stream packed = file.Open();
    private IEnumerator<byte[]>? lines;
    private ReadOnlyMemory<byte> rest;

    public static InputFile Of(InputFile file) => file with { Open = () => new ParquetText(file), Extension = "", Mapping = file.Mapping with { Encoding = Encoding.UTF8 } };

    public override int Read(Span<byte> buffer)
    {
        try
        {
            lines ??= Lines().GetEnumerator();
            rest = rest.IsEmpty && lines.MoveNext() ? lines.Current : rest;
        }
        catch (Exception error) when (error is not RefusedInputException)
        {
            throw file.Refusal(null, "the Parquet file is damaged, cut off or encrypted. Write it again.");
        }

        var count = Math.Min(rest.Length, buffer.Length);
        rest.Span[..count].CopyTo(buffer);
        rest = rest[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        lines?.Dispose();
        packed.Dispose();
        base.Dispose(disposing);
    }

    private static Func<int, object?> Column(ParquetRowGroupReader group, DataField field) => Type.GetTypeCode(field.ClrType) switch
    {
        TypeCode.Boolean => Values<bool>(group, field),
        TypeCode.Byte => Values<byte>(group, field),
        TypeCode.SByte => Values<sbyte>(group, field),
        TypeCode.Int16 => Values<short>(group, field),
        TypeCode.UInt16 => Values<ushort>(group, field),
        TypeCode.Int32 => Values<int>(group, field),
        TypeCode.UInt32 => Values<uint>(group, field),
        TypeCode.Int64 => Values<long>(group, field),
        TypeCode.UInt64 => Values<ulong>(group, field),
        TypeCode.Single => Values<float>(group, field),
        TypeCode.Double => Values<double>(group, field),
        TypeCode.Decimal => Values<decimal>(group, field),
        TypeCode.DateTime => Values<DateTime>(group, field),
        _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(group, field),
        _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Values<ReadOnlyMemory<char>>(group, field),
        _ => _ => $"({field.ClrType.Name})",
    };

    private static Func<int, object?> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var nullable = new T?[group.RowCount];
            group.ReadAsync(field, nullable.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => nullable[row];
        }

        var values = new T[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => values[row];
    }

    private IEnumerable<byte[]> Lines()
    {
        var reader = ParquetReader.CreateAsync(packed).GetAwaiter().GetResult();
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToList();
        yield return CellLine.Of(fields.Select(field => field.Name));
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            if ((double)group.RowCount * fields.Count > InputLimits.CellsPerRowGroup)
            {
                throw file.Refusal(null, Invariant($"a row group has more than the limit of {InputLimits.CellsPerRowGroup:N0} cells. Write the file with smaller row groups."));
            }

            var columns = fields.ConvertAll(field => Column(group, field));
            for (var row = 0; row < group.RowCount && columns.Count > 0; row++)
            {
                yield return CellLine.Of(columns.Select(column => column(row)));
            }
        }
    }
}
