using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using LogicalTypeEnum = ParquetSharp.LogicalTypeEnum;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The values of a Parquet column, in the types that <see cref="Cell.Of"/> takes.</summary>
internal static class ParquetValues
{
    /// <summary>Only Parquet's own <paramref name="type"/> tells a UUID or an interval from other bytes.</summary>
    public static object? At(IArrowArray column, LogicalTypeEnum type, int row)
    {
        try
        {
            return Read(column, type, row);
        }
        catch (Exception error) when (error is OverflowException or ArgumentOutOfRangeException)
        {
            return Cell.Unread($"{column.Data.DataType.Name} that is out of range");
        }
    }

    private static object? Read(IArrowArray column, LogicalTypeEnum type, int row) =>
        column switch
        {
            NullArray => null,
            _ when column.IsNull(row) => null,
            DictionaryArray coded => At(coded.Dictionary, type, Convert.ToInt32(At(coded.Indices, type, row), null)),
            BooleanArray values => values.GetValue(row),
            Date32Array dates => dates.GetDateOnly(row),
            Date64Array dates => dates.GetDateOnly(row),
            TimestampArray times => times.GetTimestamp(row)!.Value.UtcDateTime,
            Int8Array values => values.GetValue(row),
            UInt8Array values => values.GetValue(row),
            Int16Array values => values.GetValue(row),
            UInt16Array values => values.GetValue(row),
            Int32Array values => values.GetValue(row),
            UInt32Array values => values.GetValue(row),
            Int64Array values => values.GetValue(row),
            UInt64Array values => values.GetValue(row),
            HalfFloatArray values => (float?)values.GetValue(row),
            FloatArray values => values.GetValue(row),
            DoubleArray values => values.GetValue(row),
            Decimal32Array values => values.GetValue(row),
            Decimal64Array values => values.GetValue(row),
            Decimal128Array values => values.GetValue(row),
            Decimal256Array values => values.GetValue(row),
            BinaryArray texts => TextOf(texts.GetBytes(row)),
            LargeBinaryArray texts => TextOf(texts.GetBytes(row)),
            BinaryViewArray texts => TextOf(texts.GetBytes(row)),
            FixedSizeBinaryArray values when type == LogicalTypeEnum.Uuid => new Guid(
                values.GetBytes(row),
                bigEndian: true
            ),
            FixedSizeBinaryArray texts when type == LogicalTypeEnum.None => TextOf(texts.GetBytes(row)),
            _ => Cell.Unread(column.Data.DataType.Name),
        };

    /// <summary>Older writers store text as bytes, with no annotation.</summary>
    private static string TextOf(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Cell.Unread("binary");
}
