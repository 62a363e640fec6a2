using System.Text;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The values of a Parquet column, in the types that <see cref="Cell.Of"/> takes.</summary>
internal static class ParquetValues
{
    public static object? At(IArrowArray column, int row) =>
        column switch
        {
            NullArray => null,
            _ when column.IsNull(row) => null,
            DictionaryArray coded => At(coded.Dictionary, Convert.ToInt32(At(coded.Indices, row), null)),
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
            FixedSizeBinaryArray values => OfFixedSize(values.GetBytes(row)),
            _ => Cell.Unread(column.Data.DataType.Name),
        };

    /// <summary>The library gives UUIDs and intervals so too, without their annotation.</summary>
    private static object OfFixedSize(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)0x1F) ? TextOf(bytes)
        : bytes.Length == 16 ? new Guid(bytes, bigEndian: true)
        : Cell.Unread("binary");

    /// <summary>Older writers store text as bytes, with no annotation.</summary>
    private static string TextOf(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : Cell.Unread("binary");
}
