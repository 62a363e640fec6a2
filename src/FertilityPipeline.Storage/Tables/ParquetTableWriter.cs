using System.Buffers;
using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace FertilityPipeline.Storage;

/// <summary>Row groups have a fixed size, so the same rows give the same bytes however they were batched.</summary>
internal sealed class ParquetTableWriter : ITableWriter
{
    public const int RowGroupRows = 1 << 14;

    private readonly ParquetWriter _writer;
    private readonly DataField[] _fields;
    private readonly Frame _waiting;

    public ParquetTableWriter(TableSchema schema, Stream stream)
    {
        _fields = [.. schema.Columns.Select(ToField)];
        _waiting = new Frame(schema);
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Snappy };
        foreach (var column in schema.Columns.Where(column => column.Type != ColumnType.Number))
        {
            options.ColumnEncodingHints[column.Name] =
                column.Type == ColumnType.Text ? EncodingHint.Dictionary : EncodingHint.Default;
        }

        _writer = ParquetWriter
            .CreateAsync(new ParquetSchema(_fields), new BlockingStream(stream), options)
            .GetAwaiter()
            .GetResult();
        _writer.CustomMetadata = new Dictionary<string, string>
        {
            ["fertility.format"] = StoreFormat.Version.ToString(CultureInfo.InvariantCulture),
        };
    }

    public long RowCount { get; private set; }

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
        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private static DataField ToField(ColumnSpec column) =>
        new(
            column.Name,
            column.Type switch
            {
                ColumnType.Text => typeof(string),
                ColumnType.Integer => typeof(int),
                _ => typeof(double),
            },
            column.IsNullable
        );

    private static void WriteAs<TFrom, TTo>(
        ParquetRowGroupWriter group,
        DataField field,
        Span<TFrom> values,
        Func<TFrom, TTo> convert
    )
        where TTo : struct
    {
        var converted = ArrayPool<TTo>.Shared.Rent(values.Length);
        for (var row = 0; row < values.Length; row++)
        {
            converted[row] = convert(values[row]);
        }

        group.WriteAsync(field, new ReadOnlyMemory<TTo>(converted, 0, values.Length)).GetAwaiter().GetResult();
        ArrayPool<TTo>.Shared.Return(converted);
    }

    private void WriteWaiting(int minRows)
    {
        if (_waiting.RowCount >= minRows)
        {
            WriteGroup(_waiting, 0, _waiting.RowCount);
            _waiting.Clear();
        }
    }

    private void WriteGroup(Frame rows, int start, int count)
    {
        using var group = _writer.CreateRowGroup();
        for (var i = 0; i < _fields.Length; i++)
        {
            switch (rows.Columns[i])
            {
                case Column<string> text:
                    WriteAs(group, _fields[i], text.Span.Slice(start, count), value => value.AsMemory());
                    break;
                case Column<int?> integers when !_fields[i].IsNullable:
                    WriteAs(group, _fields[i], integers.Span.Slice(start, count), value => value!.Value);
                    break;
                case Column<int?> integers:
                    group.WriteAsync<int>(_fields[i], integers.Memory.Slice(start, count)).GetAwaiter().GetResult();
                    break;
                case Column<double?> numbers:
                    RejectNonFinite(_fields[i], numbers.Span.Slice(start, count));
                    group.WriteAsync<double>(_fields[i], numbers.Memory.Slice(start, count)).GetAwaiter().GetResult();
                    break;
            }
        }
    }

    private void RejectNonFinite(DataField field, Span<double?> numbers)
    {
        foreach (var number in numbers)
        {
            if (!double.IsFinite(number.GetValueOrDefault()))
            {
                throw new ArithmeticException(
                    $"A value for {_waiting.Schema.Name}.{field.Name} is not a finite number."
                );
            }
        }
    }
}
