using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Snapshots;

/// <summary>A source's last good download. <c>Failure</c> says why the attempt after it failed, if one did.</summary>
internal sealed record Snapshot(
    int Format,
    string Source,
    string Sha256,
    DateTimeOffset Fetched,
    Validators Validators,
    string? Failure
);

/// <summary>Downloads by their hash, and for each source which of them is the last good one.</summary>
internal sealed class SnapshotStore(IObjectStore files)
{
    public const string DataFolder = "snapshots/data";

    public Snapshot? LastGood(Download download)
    {
        if (
            files.ReadAll(RecordOf(download)) is not { } bytes
            || StorageJson.TryRead(bytes, SnapshotJson.Default.Snapshot) is not { } snapshot
        )
        {
            return null;
        }

        StoreFormat.Check(snapshot.Format, $"The snapshot of {download.Name}");
        return Has(snapshot.Sha256) ? snapshot : null;
    }

    /// <summary>A damaged snapshot counts as none.</summary>
    public bool Has(string sha256)
    {
        using var stream = Values.IsSha256(sha256) ? files.OpenRead($"{DataFolder}/{sha256}") : null;
        return stream is not null && Convert.ToHexStringLower(SHA256.HashData(stream)) == sha256;
    }

    public Stream Open(string sha256) =>
        files.OpenRead($"{DataFolder}/{sha256}") ?? throw new IOException($"The snapshot {sha256} has gone.");

    public void Keep(Download download, Snapshot snapshot, Func<Stream> content)
    {
        if (!Has(snapshot.Sha256))
        {
            using var stream = content();
            files.Write($"{DataFolder}/{snapshot.Sha256}", stream, durable: true);
        }

        using var record = new MemoryStream(
            JsonSerializer.SerializeToUtf8Bytes(snapshot, SnapshotJson.Default.Snapshot)
        );
        files.Write(RecordOf(download), record, durable: true);
    }

    private static string RecordOf(Download download)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(download.Request));
        return $"snapshots/sources/{Convert.ToHexStringLower(hash)[..32]}.json";
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(Snapshot))]
internal sealed partial class SnapshotJson : JsonSerializerContext;
