using System.Text.Json;

namespace FertilityPipeline.Storage;

/// <summary>The output location is not one that this version can use. Trying again will not help.</summary>
internal sealed class UnreadableStoreException(string message) : Exception(message);

/// <summary>The version of an output location's layout, of its manifests and of its Parquet files.</summary>
internal sealed record StoreFormat(int Format)
{
    public const int Version = 1;

    private const string Marker = "store.json";

    /// <summary>Refuses a location that a later version wrote.</summary>
    public static void Check(IObjectStore store)
    {
        if (
            store.ReadAll(Marker) is { } bytes
            && StorageJson.TryRead(bytes, StorageJson.Default.StoreFormat) is { } marker
        )
        {
            Check(marker.Format, store.Location);
        }
    }

    public static void Check(int format, string what)
    {
        if (format > Version)
        {
            throw new UnreadableStoreException(
                $"{what} has format {format}, and this version of fertility reads formats up to {Version}. "
                    + "Upgrade fertility."
            );
        }
    }

    /// <summary>False for a shared folder that is not mounted, which otherwise looks like an empty one.</summary>
    public static bool IsMarked(IObjectStore store) => store.SizeOf(Marker) is not null;

    /// <summary>Marks the location as ours, before anything else is written to it.</summary>
    public static void Mark(IObjectStore store)
    {
        if (!IsMarked(store))
        {
            store.TryCreate(
                Marker,
                JsonSerializer.SerializeToUtf8Bytes(new StoreFormat(Version), StorageJson.Default.StoreFormat)
            );
        }
    }
}
