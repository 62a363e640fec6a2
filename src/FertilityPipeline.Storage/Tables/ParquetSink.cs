using System.Runtime.ExceptionServices;
using System.Security.Cryptography;
using ParquetSharp;

namespace FertilityPipeline.Storage;

/// <summary>
/// Where the Parquet library writes. It asks for a position, which a pipe lacks, and turns the stream's faults into
/// text, in which a full disk would pass for a country's own fault. The stream stays open.
/// </summary>
internal sealed class ParquetSink(Stream inner, IncrementalHash? hash) : Stream
{
    private ExceptionDispatchInfo? _fault;
    private long _written;
    private bool _isAbandoned;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => _written;

    public override long Position
    {
        get => _written;
        set => throw new NotSupportedException();
    }

    /// <summary>Calls the library, and throws the stream's fault as itself.</summary>
    public void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (ParquetException error)
        {
            _fault?.Throw();
            throw new IOException($"A Parquet file could not be written: {error.Message}", error);
        }
    }

    /// <summary>The library ends any file that it closes, so that one with rows missing would look whole.</summary>
    public void Abandon() => _isAbandoned = true;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(_isAbandoned ? [] : buffer);
            hash?.AppendData(buffer);
            _written += buffer.Length;
        }
        catch (Exception error)
        {
            _fault ??= ExceptionDispatchInfo.Capture(error);
            throw;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
