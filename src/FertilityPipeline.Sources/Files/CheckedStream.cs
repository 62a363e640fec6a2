using System.IO.Hashing;
using System.Security.Cryptography;

namespace FertilityPipeline.Sources.Files;

/// <summary>
/// Hashes the very bytes that are parsed, and holds them to the size limit and to their zip's checksum.
/// </summary>
internal sealed class CheckedStream(Stream inner, InputFile file) : Stream
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly Crc32 _checksum = new();
    private readonly long _statedLength = inner.CanSeek ? inner.Length : 0;
    private long _bytesRead;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Reads a whole file, with every check.</summary>
    public static string Sha256Of(InputFile file)
    {
        using var stream = new CheckedStream(file.Open(), file);
        return stream.Finish();
    }

    public static void RefuseIfLarge(long length, InputFile file)
    {
        if (length > InputLimits.Bytes)
        {
            throw file.Refusal(
                null,
                Invariant($"is larger than the limit of {InputLimits.Bytes:N0} bytes. Split it by country.")
            );
        }
    }

    /// <summary>Reads what is left, and gives the SHA-256 of the whole.</summary>
    public string Finish()
    {
        CopyTo(Null);
        return Convert.ToHexStringLower(_hash.GetHashAndReset());
    }

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        _bytesRead += count;
        RefusePastLimits();
        _hash.AppendData(buffer[..count]);

        // ZipArchive does not verify the checksum, and a damaged entry can unpack to other digits.
        if (file.Crc32 is { } expected)
        {
            _checksum.Append(buffer[..count]);
            var isAtEnd = count == 0 && !buffer.IsEmpty;
            if (isAtEnd && _checksum.GetCurrentHashAsUInt32() != expected)
            {
                throw new InvalidDataException("The checksum differs.");
            }
        }

        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _hash.Dispose();
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private void RefusePastLimits()
    {
        RefuseIfLarge(Math.Max(_bytesRead, _statedLength), file);
        if (
            _bytesRead > InputLimits.BytesAtAnyPackingRatio
            && _bytesRead > InputLimits.PackingRatio * file.PackedLength
        )
        {
            throw file.Refusal(
                null,
                Invariant(
                    $"unpacks to more than the limit of {InputLimits.PackingRatio} times its size. "
                        + $"If it does hold data, unpack it."
                )
            );
        }
    }
}
