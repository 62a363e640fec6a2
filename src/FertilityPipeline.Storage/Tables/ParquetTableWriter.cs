using System.Buffers;
using System.Globalization;
using System.Security.Cryptography;
using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace FertilityPipeline.Storage;

/// <summary>Row groups have a fixed size, so the same rows give the same bytes however they were batched.</summary>
internal sealed class ParquetTableWriter : ITableWriter, IDisposable
{
    public const int RowGroupRows = 1 << 15;

    /// <summary>A reader can skip row groups by the country and the year. Later keys span every group.</summary>
    private const int ColumnsWithStatistics = 2;

    private readonly ParquetSink _sink;
    private FileWriter? _writer;
    private long _written;

    /// <summary>A <paramref name="hash"/> is given every byte that the stream is.</summary>
    public ParquetTableWriter(TableSchema schema, Stream stream, IncrementalHash? hash = null) =>
        (_sink, Waiting) = (new ParquetSink(stream, hash), new Frame(schema));

    /// <summary>The library's default allocator holds 40 MB more, and is no faster.</summary>
    public static MemoryPool Memory { get; } = MemoryPool.SystemMemoryPool();

    public long RowCount => _written + Waiting.RowCount;

    /// <summary>Rows may be added here, which spares a copy of them. Then call <see cref="WriteFullGroups"/>.</summary>
    public Frame Waiting { get; }

    private FileWriter Writer => _writer ??= Open(Waiting.Schema, _sink);

    public void Write(Frame rows)
    {
        WriteFullGroups();
        for (var start = 0; start < rows.RowCount; )
        {
            var count = Math.Min(rows.RowCount - start, RowGroupRows - Waiting.RowCount);
            if (count == RowGroupRows)
            {
                WriteGroup(rows, start, count);
            }
            else
            {
                Waiting.Append(rows, start, count);
                WriteFullGroups();
            }

            start += count;
        }
    }

    /// <summary>Writes the rows in the order of their keys, without a sorted copy of them.</summary>
    public void WriteSorted(Frame rows)
    {
        WriteFullGroups();
        for (var order = RowOrder.Of(rows).AsSpan(); order.Length > 0; )
        {
            var count = Math.Min(order.Length, RowGroupRows - Waiting.RowCount);
            Waiting.Append(rows, order[..count]);
            WriteFullGroups();
            order = order[count..];
        }
    }

    public void WriteFullGroups()
    {
        var written = 0;
        for (; written + RowGroupRows <= Waiting.RowCount; written += RowGroupRows)
        {
            WriteGroup(Waiting, written, RowGroupRows);
        }

        Waiting.RemoveFirst(written);
    }

    public void Finish()
    {
        WriteFullGroups();
        if (Waiting.RowCount > 0)
        {
            WriteGroup(Waiting, 0, Waiting.RowCount);
            Waiting.Clear();
        }

        _sink.Guard(() => Writer.Close());
    }

    public void Dispose()
    {
        _sink.Abandon();
        _writer?.Dispose();
        _sink.Dispose();
        Waiting.Release();
    }

    private static FileWriter Open(TableSchema schema, Stream sink)
    {
        using var builder = new WriterPropertiesBuilder();
        builder
            .MemoryPool(Memory)
            .Compression(Compression.Snappy)
            .DisableWritePageIndex()
            .SetSizeStatisticsLevel(SizeStatisticsLevel.None)
            .WriteBatchSize(RowGroupRows)
            .DisableStatistics();
        foreach (var column in schema.Columns.Where(column => column.Type == ColumnType.Number))
        {
            builder.DisableDictionary(column.Name);
        }

        foreach (var column in schema.Columns.Take(ColumnsWithStatistics))
        {
            builder.EnableStatistics(column.Name);
        }

        using var properties = builder.Build();

        // The library stores metadata only with the schema.
        using var arrowBuilder = new ArrowWriterPropertiesBuilder();
        using var withSchema = arrowBuilder.StoreSchema().Build();
        var format = KeyValuePair.Create(
            "fertility.format",
            StoreFormat.Version.ToString(CultureInfo.InvariantCulture)
        );
        return new FileWriter(
            sink,
            new Apache.Arrow.Schema(schema.Columns.Select(ArrowColumns.FieldOf), [format]),
            properties,
            withSchema,
            leaveOpen: true
        );
    }

    private void WriteGroup(Frame rows, int start, int count) =>
        _sink.Guard(() =>
        {
            var space = ArrayPool<byte>.Shared.Rent(ArrowColumns.BytesFor(count));
            Writer.NewRowGroup();
            foreach (var (column, spec) in rows.Columns.Zip(Waiting.Schema.Columns))
            {
                using var array = ArrowColumns.ToArrow(column, start, count, space);
                Check(array, spec);
                Writer.WriteColumnChunk(array);
            }

            ArrayPool<byte>.Shared.Return(space);
            _written += count;
        });

    private void Check(IArrowArray array, ColumnSpec column)
    {
        if (array.NullCount > 0 && !column.IsNullable)
        {
            throw new InvalidOperationException($"A value for {Waiting.Schema.Name}.{column.Name} is missing.");
        }

        foreach (var number in array is DoubleArray numbers && array.NullCount < array.Length ? numbers.Values : [])
        {
            if (!double.IsFinite(number) && BitConverter.DoubleToInt64Bits(number) != NumberColumn.Null)
            {
                throw new ArithmeticException(
                    $"A value for {Waiting.Schema.Name}.{column.Name} is not a finite number."
                );
            }
        }
    }
}
