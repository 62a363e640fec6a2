using ParquetSharp;

namespace FertilityPipeline.Storage;

/// <summary>Reads the Parquet files that any release's writer wrote, and closes the stream.</summary>
internal sealed class ParquetTableReader : IDisposable
{
    private readonly Stream _stream;
    private readonly ParquetFileReader _reader;
    private readonly string _name;

    public ParquetTableReader(string name, Stream stream)
    {
        (_name, _stream) = (name, stream);
        try
        {
            using var properties = ReaderProperties.WithMemoryPool(ParquetTableWriter.Memory);
            _reader = AsIo(() => new ParquetFileReader(stream, properties, leaveOpen: true));
        }
        catch
        {
            stream.Dispose();
            throw;
        }

        Schema = new(name, 0, [.. Enumerable.Range(0, _reader.FileMetaData.NumColumns).Select(SpecOf)]);
    }

    public TableSchema Schema { get; }

    /// <summary>One frame, filled anew for each row group.</summary>
    public IEnumerable<Frame> Batches()
    {
        var batch = new Frame(Schema);
        for (var group = 0; group < _reader.FileMetaData.NumRowGroups; group++)
        {
            batch.Clear();
            yield return AsIo(() => Append(group, batch));
        }
    }

    public void AppendTo(Frame frame)
    {
        for (var group = 0; group < _reader.FileMetaData.NumRowGroups; group++)
        {
            AsIo(() => Append(group, frame));
        }
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    private ColumnSpec SpecOf(int index)
    {
        var column = _reader.FileMetaData.Schema.Column(index);
        var type = column.PhysicalType switch
        {
            PhysicalType.Int32 => ColumnType.Integer,
            PhysicalType.Double => ColumnType.Number,
            _ => ColumnType.Text,
        };
        return new(column.Name, type, IsNullable: column.MaxDefinitionLevel > 0);
    }

    private Frame Append(int index, Frame frame)
    {
        using var group = _reader.RowGroup(index);
        var rows = checked((int)group.MetaData.NumRows);
        for (var i = 0; i < Schema.Columns.Count; i++)
        {
            using var chunk = group.Column(i);
            ParquetChunks.Append(frame.Columns[i], chunk, rows);
        }

        return frame;
    }

    /// <summary>The file's hash was checked, so any fault is the machine's.</summary>
    private T AsIo<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ParquetException error)
        {
            throw new IOException(
                $"A file of the table {_name} could not be read: {error.Message.Split('\n')[0]}",
                error
            );
        }
    }
}
