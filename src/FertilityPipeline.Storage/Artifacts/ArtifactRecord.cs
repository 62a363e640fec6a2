using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>
/// An artifact's record as stored: JSON whose first member is the hash of all that follows it. Without that, a flipped
/// bit could name another country or table, and its rows would be missing from a release without a word.
/// </summary>
internal static class ArtifactRecord
{
    private static readonly int SealLength = Seal([]).Length;

    public static byte[] Write(Artifact artifact)
    {
        var members = JsonSerializer.SerializeToUtf8Bytes(artifact, StorageJson.Default.Artifact).AsSpan(1);
        return [.. Seal(members), .. members];
    }

    /// <summary>Null if the record is damaged.</summary>
    public static Artifact? TryRead(byte[] record) =>
        record.Length > SealLength && record.AsSpan().StartsWith(Seal(record.AsSpan(SealLength)))
            ? StorageJson.TryRead(record, StorageJson.Default.Artifact)
            : null;

    private static byte[] Seal(ReadOnlySpan<byte> members) =>
        Encoding.ASCII.GetBytes($"{{\n  \"seal\": \"{Convert.ToHexStringLower(SHA256.HashData(members))}\",");
}
