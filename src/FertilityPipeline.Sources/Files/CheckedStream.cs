using System.Security.Cryptography;

namespace FertilityPipeline.Sources.Files;

/// <summary>Hashes the very bytes that are parsed, and holds them to the size limit and to their zip's checksum.</summary>
internal sealed class CheckedStream(Stream inner, InputFile file) : ForwardStream
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private long bytesRead;
    private uint crc;

    /// <summary>Reads what is left, and gives the SHA-256 of the whole.</summary>
    public string Finish()
    {
        CopyTo(Null);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public override int Read(Span<byte> buffer)
    {
        var count = inner.Read(buffer);
        bytesRead += count;
        if (bytesRead > InputLimits.Bytes || (inner.CanSeek && inner.Length > InputLimits.Bytes))
        {
            throw file.Refusal(null, Invariant($"is larger than the limit of {InputLimits.Bytes:N0} bytes. Split it by country."));
        }

        if (bytesRead > InputLimits.BytesAtAnyPackingRatio && bytesRead > InputLimits.PackingRatio * file.PackedLength)
        {
            throw file.Refusal(null, Invariant($"unpacks to more than the limit of {InputLimits.PackingRatio} times its size. If it does hold data, unpack it."));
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
