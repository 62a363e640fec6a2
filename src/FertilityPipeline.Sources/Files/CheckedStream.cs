using System.Security.Cryptography;

namespace FertilityPipeline.Sources.Files;

/// <summary>Hashes the very bytes that are parsed, and holds them to the size limit and to their zip's checksum.</summary>
internal sealed class CheckedStream(Stream inner, InputFile file) : Stream
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long bytesRead;
    private uint crc;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => bytesRead; set => throw new NotSupportedException(); }

    /// <summary>Reads what is left, and gives the SHA-256 of the whole.</summary>
    public string Finish()
    {
        CopyTo(Null);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        bytesRead += count;
        if (bytesRead > InputLimits.Bytes || (inner.CanSeek && inner.Length > InputLimits.Bytes))
        {
            throw file.Refusal(null, Invariant($"is larger than the limit of {InputLimits.Bytes:N0} bytes. Split it by country."));
        }

        hash.AppendData(buffer[..count]);
        if (file.Crc32 is { } expected)
        {
            crc = Crc32.Append(crc, buffer[..count]);
            if (count == 0 && !buffer.IsEmpty && crc != expected)
            {
                throw new InvalidDataException("The checksum differs.");
            }
        }

        return count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            hash.Dispose();
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
