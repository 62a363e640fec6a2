using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace FertilityPipeline.Storage;

/// <summary>Reads the Parquet files that <see cref="ParquetTableWriter"/> wrote. The stream stays open.</summary>
internal sealed class ParquetTableReader
{
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly HashSet<string> _strings = new(StringComparer.Ordinal);

    public ParquetTableReader(string name, Stream stream)
    {
        _reader = ParquetReader.CreateAsync(new BlockingStream(stream)).GetAwaiter().GetResult();
        _fields = _reader.Schema.GetDataFields();
        Schema = new TableSchema(
            name,
            0,
            [.. _fields.Select(field => new ColumnSpec(field.Name, TypeOf(field), field.IsNullable))]
        );
    }

    public TableSchema Schema { get; }

    /// <summary>One frame, filled anew for each row group.</summary>
    public IEnumerable<Frame> Batches()
    {
        var batch = new Frame(Schema);
        for (var group = 0; group < _reader.RowGroupCount; group++)
        {
            batch.Clear();
            Append(group, batch);
            yield return batch;
        }
    }

    public void AppendTo(Frame frame)
    {
        for (var group = 0; group < _reader.RowGroupCount; group++)
        {
            Append(group, frame);
        }
    }

    private static ColumnType TypeOf(DataField field) =>
        field.ClrType == typeof(int) ? ColumnType.Integer
        : field.ClrType == typeof(double) ? ColumnType.Number
        : ColumnType.Text;

    private static void ReadNullable<T>(ParquetRowGroupReader group, DataField field, Column<T?> column)
        where T : struct
    {
        var start = column.Count;
        column.Extend((int)group.RowCount);
        group.ReadAsync<T>(field, column.Memory[start..]).AsTask().GetAwaiter().GetResult();
    }

    private static void ReadAs<TFrom, TTo>(
        ParquetRowGroupReader group,
        DataField field,
        Column<TTo> column,
        Func<TFrom, TTo> convert
    )
        where TFrom : struct
    {
        var rows = (int)group.RowCount;
        var values = ArrayPool<TFrom>.Shared.Rent(rows);
        group.ReadAsync(field, values.AsMemory(0, rows)).AsTask().GetAwaiter().GetResult();
        var target = column.Extend(rows);
        for (var row = 0; row < rows; row++)
        {
            target[row] = convert(values[row]);
        }

        ArrayPool<TFrom>.Shared.Return(values);
    }

    private void Append(int index, Frame frame)
    {
        using var group = _reader.OpenRowGroupReader(index);
        for (var i = 0; i < _fields.Length; i++)
        {
            switch (frame.Columns[i])
            {
                case Column<string> text:
                    ReadAs(group, _fields[i], text, NewInterner());
                    break;
                case Column<int?> integers when !_fields[i].IsNullable:
                    ReadAs(group, _fields[i], integers, (int value) => value);
                    break;
                case Column<int?> integers:
                    ReadNullable(group, _fields[i], integers);
                    break;
                case Column<double?> numbers:
                    ReadNullable(group, _fields[i], numbers);
                    break;
            }
        }
    }

    /// <summary>Text columns repeat a few values, so each is made a string once.</summary>
    private Func<ReadOnlyMemory<char>, string> NewInterner()
    {
        var lookup = _strings.GetAlternateLookup<ReadOnlySpan<char>>();
        var last = "";
        return value =>
        {
            if (!value.Span.SequenceEqual(last) && !lookup.TryGetValue(value.Span, out last))
            {
                _strings.Add(last = value.ToString());
            }

            return last;
        };
    }
}
