using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace FertilityPipeline.Storage;

/// <summary>The small files beside the releases: names, history, leases and the latest run.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(NamesFile))]
[JsonSerializable(typeof(HistoryFile))]
[JsonSerializable(typeof(LeaseFile))]
[JsonSerializable(typeof(LocalRun))]
internal sealed partial class ReleaseJson : JsonSerializerContext
{
    /// <summary>Null if there is no file or it is damaged. A later version's file is refused.</summary>
    public static T? TryRead<T>(byte[]? bytes, JsonTypeInfo<T> type, string path)
        where T : class
    {
        if (bytes is null)
        {
            return null;
        }

        StoreFormat.Check(StorageJson.TryRead(bytes, StorageJson.Default.StoreFormat)?.Format ?? 0, path);
        return StorageJson.TryRead(bytes, type);
    }
}
