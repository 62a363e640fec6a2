using System.Security.Cryptography;

namespace FertilityPipeline.Storage;

/// <summary>A Parquet file, known by the hash of its bytes.</summary>
internal sealed record StoredFile(string Sha256, long Bytes, long Rows)
{
    public static string HashOf(Stream content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 18);
        content.Position = 0;
        for (int read; (read = content.Read(buffer)) > 0; )
        {
            hash.AppendData(buffer, 0, read);
        }

        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
        content.Position = 0;
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>The file at this path, or null if it is missing or its bytes are not the recorded ones.</summary>
    public Stream? OpenVerified(IObjectStore store, string path)
    {
        var stream = store.OpenRead(path);
        if (stream is not null && (stream.Length != Bytes || HashOf(stream) != Sha256))
        {
            stream.Dispose();
            return null;
        }

        return stream;
    }
}

/// <summary>What one job made, and from what.</summary>
/// <param name="Format">The store's format version.</param>
/// <param name="Address">The job's stage and key, as <c>stage/key</c> or <c>stage/group/key</c>.</param>
/// <param name="Country">Null for a job over several countries.</param>
/// <param name="Settings">The settings that the job read.</param>
/// <param name="Variants">For a job that covers several settings of a sweep, those settings.</param>
/// <param name="Inputs">The addresses of the artifacts that it read.</param>
/// <param name="Tables">Its files, by table.</param>
internal sealed record Artifact(
    int Format,
    string Address,
    string? Country,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<string> Variants,
    IReadOnlyList<string> Inputs,
    IReadOnlyDictionary<string, StoredFile> Tables
)
{
    public static string StageOf(string address) => address[..address.IndexOf('/', StringComparison.Ordinal)];
}

/// <summary>
/// An artifact is missing or not what was written. It is gone from the store now, so a new plan makes it again.
/// </summary>
internal sealed class DamagedArtifactException(string address)
    : Exception($"The stored result {address} is missing or damaged.");
