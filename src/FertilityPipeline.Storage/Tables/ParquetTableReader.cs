using Apache.Arrow;
using Apache.Arrow.Types;
using ParquetSharp.Arrow;

namespace FertilityPipeline.Storage;

/// <summary>Reads the Parquet files that any release's writer wrote, and closes the stream.</summary>
internal sealed class ParquetTableReader : IDisposable
{
    /// <summary>More than any table has.</summary>
    private const int MaxColumns = 64;

    private static readonly ArrowReaderProperties Properties = NewProperties();

    private readonly Stream _stream;
    private readonly FileReader _reader;
    private readonly string _name;

    public ParquetTableReader(string name, Stream stream)
    {
        (_name, _stream) = (name, stream);
        _reader = AsIo(() => new FileReader(stream, null, Properties, leaveOpen: true));
        Schema = new TableSchema(name, 0, [.. _reader.Schema.FieldsList.Select(SpecOf)]);
    }

    public TableSchema Schema { get; }

    /// <summary>One frame, filled anew for each row group.</summary>
    public IEnumerable<Frame> Batches()
    {
        var batch = new Frame(Schema);
        foreach (var group in Groups())
        {
            batch.Clear();
            Append(group, batch);
            yield return batch;
        }
    }

    public void AppendTo(Frame frame)
    {
        foreach (var group in Groups())
        {
            Append(group, frame);
        }
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    private static ArrowReaderProperties NewProperties()
    {
        var properties = ArrowReaderProperties.GetDefault();
        (properties.UseThreads, properties.PreBuffer) = (false, false);
        properties.BatchSize = ParquetTableWriter.RowGroupRows;
        for (var column = 0; column < MaxColumns; column++)
        {
            // It applies only to those of text.
            properties.SetReadDictionary(column, true);
        }

        return properties;
    }

    private static ColumnSpec SpecOf(Field field) =>
        new(
            field.Name,
            field.DataType switch
            {
                Int32Type => ColumnType.Integer,
                DoubleType => ColumnType.Number,
                _ => ColumnType.Text,
            },
            field.IsNullable
        );

    private IEnumerable<RecordBatch> Groups()
    {
        using var groups = AsIo(() => _reader.GetRecordBatchReader());
        while (AsIo(() => groups.ReadNextRecordBatchAsync().AsTask().GetAwaiter().GetResult()) is { } next)
        {
            using var group = next;
            yield return group;
        }
    }

    private static void Append(RecordBatch group, Frame frame)
    {
        for (var i = 0; i < group.ColumnCount; i++)
        {
            ArrowColumns.Append(frame.Columns[i], group.Column(i));
        }
    }

    /// <summary>The file's hash was checked, so any fault is the machine's. Arrow throws a bare exception.</summary>
    private T AsIo<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new IOException(
                $"A file of the table {_name} could not be read: {error.Message.Split('\n')[0]}",
                error
            );
        }
    }
}
