using System.Buffers;
using System.Runtime.InteropServices;
using ParquetSharp;

namespace FertilityPipeline.Storage;

/// <summary>
/// Reads one column of a row group into ours. Not through Arrow, whose imported arrays set off full collections.
/// </summary>
internal static class ParquetChunks
{
    /// <summary>Rows that are read at once.</summary>
    private const int Batch = 2048;

    public static void Append(Column column, ColumnReader chunk, int rows)
    {
        switch (column)
        {
            case TextColumn text:
                ReadTexts((ColumnReader<ByteArray>)chunk, text, text.Extend(rows));
                break;
            case IntegerColumn integers:
                Read((ColumnReader<int>)chunk, IntegerColumn.Null, integers.Extend(rows));
                break;
            case NumberColumn numbers:
                var values = MemoryMarshal.Cast<long, double>(numbers.Extend(rows));
                Read((ColumnReader<double>)chunk, BitConverter.Int64BitsToDouble(NumberColumn.Null), values);
                break;
        }
    }

    private static void Read<T>(ColumnReader<T> chunk, T nullValue, Span<T> rows)
        where T : unmanaged
    {
        Span<short> isPresent = stackalloc short[Batch];
        while (rows.Length > 0)
        {
            var (count, present) = Next(chunk, isPresent, rows[..Math.Min(Batch, rows.Length)]);

            // The values come without gaps, and are spread out from the back.
            var row = count - 1;
            for (; present > 0 && present <= row; row--)
            {
                rows[row] = isPresent[row] == 0 ? nullValue : rows[--present];
            }

            rows[present..(row + 1)].Fill(nullValue);
            rows = rows[count..];
        }
    }

    /// <summary>
    /// A batch points into the library's dictionary, so its rows of one text have one address. Only the first is
    /// decoded.
    /// </summary>
    private static void ReadTexts(ColumnReader<ByteArray> chunk, TextColumn column, Span<int> codes)
    {
        Span<short> isPresent = stackalloc short[Batch];
        var texts = ArrayPool<ByteArray>.Shared.Rent(Batch);
        var codeAt = new Dictionary<nint, int>();
        while (codes.Length > 0)
        {
            var (count, present) = Next(chunk, isPresent, texts.AsSpan(0, Math.Min(Batch, codes.Length)));
            if (present < count)
            {
                throw new InvalidDataException("A column of text has a null.");
            }

            codeAt.Clear();
            var (last, code) = (default(ByteArray), 0);
            for (var row = 0; row < count; row++)
            {
                var text = texts[row];
                var isRepeat = row > 0 && text.Pointer == last.Pointer && text.Length == last.Length;
                if (!isRepeat && text.Length == 0)
                {
                    // It may share its address with the next text.
                    code = column.CodeOf("");
                }
                else if (!isRepeat && !codeAt.TryGetValue(text.Pointer, out code))
                {
                    code = codeAt[text.Pointer] = column.CodeOf(Marshal.PtrToStringUTF8(text.Pointer, text.Length));
                }

                (last, codes[row]) = (text, code);
            }

            codes = codes[count..];
        }

        ArrayPool<ByteArray>.Shared.Return(texts);
    }

    private static (int Rows, int Present) Next<T>(ColumnReader<T> chunk, Span<short> isPresent, Span<T> values)
        where T : unmanaged
    {
        var rows = (int)chunk.ReadBatch(values.Length, isPresent, default, values, out var present);
        return rows > 0 ? (rows, (int)present) : throw new InvalidDataException("A column has too few rows.");
    }
}
