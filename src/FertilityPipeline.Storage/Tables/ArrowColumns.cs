using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace FertilityPipeline.Storage;

/// <summary>
/// Our columns as the Arrow arrays in which the Parquet library takes them. Text goes as codes into a
/// dictionary, so that no row's text is encoded.
/// </summary>
internal static class ArrowColumns
{
    private static readonly DictionaryType CodedText = new(Int32Type.Default, StringType.Default, ordered: false);

    /// <summary>What <see cref="ToArrow"/> needs for so many rows.</summary>
    public static int BytesFor(int rows) => (sizeof(double) * rows) + BitUtility.ByteCount(rows);

    /// <summary>Text is declared plain, or data frames would read it as categories.</summary>
    public static Field FieldOf(ColumnSpec column) =>
        new(
            column.Name,
            column.Type switch
            {
                ColumnType.Text => StringType.Default,
                ColumnType.Integer => Int32Type.Default,
                _ => DoubleType.Default,
            },
            column.IsNullable
        );

    /// <summary>The array lies in <paramref name="space"/>, so it lasts until that is used again.</summary>
    public static IArrowArray ToArrow(Column column, int start, int count, Memory<byte> space)
    {
        var values = new ArrowBuffer(space[..(sizeof(double) * count)]);
        var present = space.Slice(values.Length, BitUtility.ByteCount(count));
        switch (column)
        {
            case TextColumn text:
                var texts = Renumber(text, start, MemoryMarshal.Cast<byte, int>(space.Span)[..count]);
                return new DictionaryArray(
                    CodedText,
                    new Int32Array(values, default, count, 0, 0),
                    DictionaryOf(texts)
                );
            case IntegerColumn integers:
                var nulls = Pack(integers.Raw.Slice(start, count), IntegerColumn.Null, space.Span, present.Span);
                return new Int32Array(values, new ArrowBuffer(present), count, nulls, 0);
            default:
                nulls = Pack(
                    ((NumberColumn)column).Raw.Slice(start, count),
                    NumberColumn.Null,
                    space.Span,
                    present.Span
                );
                return new DoubleArray(values, new ArrowBuffer(present), count, nulls, 0);
        }
    }

    /// <summary>Codes the texts in the order in which they come, so that the same rows give the same bytes.</summary>
    private static List<string> Renumber(TextColumn column, int start, Span<int> codes)
    {
        var old = column.Raw.Slice(start, codes.Length);
        if (!old.ContainsAnyExcept(old[0]))
        {
            codes.Clear();
            return [column[start]];
        }

        // Each new code plus one, once it has been met.
        var known = new int[column.Texts.Count];
        List<string> texts = [];
        for (var row = 0; row < old.Length; row++)
        {
            ref var code = ref known[old[row]];
            if (code == 0)
            {
                texts.Add(column.Texts[old[row]]);
                code = texts.Count;
            }

            codes[row] = code - 1;
        }

        return texts;
    }

    private static StringArray DictionaryOf(List<string> texts)
    {
        var (bytes, ends) = (
            new byte[texts.Sum(text => Encoding.UTF8.GetByteCount(text))],
            new byte[sizeof(int) * (texts.Count + 1)]
        );
        var offsets = MemoryMarshal.Cast<byte, int>(ends.AsSpan());
        for (var i = 0; i < texts.Count; i++)
        {
            offsets[i + 1] = offsets[i] + Encoding.UTF8.GetBytes(texts[i], bytes.AsSpan(offsets[i]));
        }

        return new StringArray(texts.Count, new ArrowBuffer(ends), new ArrowBuffer(bytes), default);
    }

    /// <returns>The number of nulls.</returns>
    private static int Pack<T>(ReadOnlySpan<T> rows, T nullValue, Span<byte> values, Span<byte> present)
        where T : struct, IEquatable<T>
    {
        var nulls = rows.Count(nullValue);
        MemoryMarshal.AsBytes(nulls < rows.Length ? rows : []).CopyTo(values);
        present.Fill(nulls == 0 ? byte.MaxValue : byte.MinValue);
        for (var row = 0; row < rows.Length && nulls > 0 && nulls < rows.Length; row++)
        {
            present[row >> 3] |= (byte)((rows[row].Equals(nullValue) ? 0 : 1) << (row & 7));
        }

        return nulls;
    }
}
