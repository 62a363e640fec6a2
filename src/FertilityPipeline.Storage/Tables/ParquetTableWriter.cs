using System.Buffers;
using System.Globalization;
using Apache.Arrow;
using ParquetSharp;
using ParquetSharp.Arrow;

namespace FertilityPipeline.Storage;

/// <summary>Row groups have a fixed size, so the same rows give the same bytes however they were batched.</summary>
internal sealed class ParquetTableWriter : ITableWriter, IDisposable
{
    public const int RowGroupRows = 1 << 14;

    /// <summary>A reader can skip row groups by the country and the year. Later keys span every group.</summary>
    private const int ColumnsWithStatistics = 2;

    private readonly ParquetSink _sink;
    private readonly Frame _waiting;
    private FileWriter? _writer;

    public ParquetTableWriter(TableSchema schema, Stream stream) =>
        (_sink, _waiting) = (new ParquetSink(stream), new Frame(schema));

    public long RowCount { get; private set; }

    private FileWriter Writer => _writer ??= Open(_waiting.Schema, _sink);

    public void Write(Frame rows)
    {
        RowCount += rows.RowCount;
        for (var start = 0; start < rows.RowCount; )
        {
            var count = Math.Min(rows.RowCount - start, RowGroupRows - _waiting.RowCount);
            if (count == RowGroupRows)
            {
                WriteGroup(rows, start, count);
            }
            else
            {
                _waiting.Append(rows, start, count);
                WriteWaiting(RowGroupRows);
            }

            start += count;
        }
    }

    /// <summary>Writes the rows in the order of their keys, without a sorted copy of them.</summary>
    public void WriteSorted(Frame rows)
    {
        RowCount += rows.RowCount;
        for (var order = RowOrder.Of(rows).AsSpan(); order.Length > 0; )
        {
            var count = Math.Min(order.Length, RowGroupRows - _waiting.RowCount);
            _waiting.Append(rows, order[..count]);
            WriteWaiting(RowGroupRows);
            order = order[count..];
        }
    }

    public void Finish()
    {
        WriteWaiting(1);
        _sink.Guard(() => Writer.Close());
    }

    public void Dispose()
    {
        _sink.Abandon();
        _writer?.Dispose();
        _sink.Dispose();
    }

    private static FileWriter Open(TableSchema schema, Stream sink)
    {
        using var builder = new WriterPropertiesBuilder();
        builder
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
        var format = KeyValuePair.Create(
            "fertility.format",
            StoreFormat.Version.ToString(CultureInfo.InvariantCulture)
        );
        return new FileWriter(
            sink,
            new Apache.Arrow.Schema(schema.Columns.Select(ArrowColumns.FieldOf), [format]),
            properties,
            leaveOpen: true
        );
    }

    private void WriteWaiting(int minRows)
    {
        if (_waiting.RowCount >= minRows)
        {
            WriteGroup(_waiting, 0, _waiting.RowCount);
            _waiting.Clear();
        }
    }

    private void WriteGroup(Frame rows, int start, int count) =>
        _sink.Guard(() =>
        {
            var space = ArrayPool<byte>.Shared.Rent(ArrowColumns.BytesFor(count));
            Writer.NewRowGroup();
            foreach (var (column, spec) in rows.Columns.Zip(_waiting.Schema.Columns))
            {
                using var array = ArrowColumns.ToArrow(column, start, count, space);
                Check(array, spec);
                Writer.WriteColumnChunk(array);
            }

            ArrayPool<byte>.Shared.Return(space);
        });

    private void Check(IArrowArray array, ColumnSpec column)
    {
        if (array.NullCount > 0 && !column.IsNullable)
        {
            throw new InvalidOperationException($"A value for {_waiting.Schema.Name}.{column.Name} is missing.");
        }

        foreach (var number in array is DoubleArray numbers && array.NullCount < array.Length ? numbers.Values : [])
        {
            if (!double.IsFinite(number) && BitConverter.DoubleToInt64Bits(number) != NumberColumn.Null)
            {
                throw new ArithmeticException(
                    $"A value for {_waiting.Schema.Name}.{column.Name} is not a finite number."
                );
            }
        }
    }
}
