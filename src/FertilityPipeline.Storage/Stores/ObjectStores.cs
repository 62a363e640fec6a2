namespace FertilityPipeline.Storage;

internal static class ObjectStores
{
    /// <summary>Opens an output location. Nothing is created before the first write.</summary>
    public static IObjectStore Open(string location, bool spendsReserve = false) =>
        IsUrl(location) ? S3Store.Open(S3Address.Parse(location)) : OpenFolder(location, spendsReserve);

    /// <summary>Opens a location that machines share, where a folder too is reached over a network.</summary>
    public static IObjectStore OpenShared(string location) =>
        IsUrl(location) ? Open(location) : new RetryingStore(OpenFolder(location, spendsReserve: false));

    public static bool IsUrl(string location) => location.Contains("://", StringComparison.Ordinal);

    /// <summary>For what only a file system has. Null for a bucket.</summary>
    public static FolderStore? AsFolder(this IObjectStore store) =>
        IsUrl(store.Location) ? null : new FolderStore(store.Location);

    public static byte[]? ReadAll(this IObjectStore store, string path)
    {
        using var stream = store.OpenRead(path);
        return stream?.ReadAll();
    }

    public static byte[] ReadAll(this Stream stream)
    {
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static FolderStore OpenFolder(string location, bool spendsReserve)
    {
        var store = new FolderStore(location, spendsReserve);
        for (var path = store.Location; path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new UnreadableStoreException(
                    $"{path} is a file, and the database needs a folder. Give --out a folder's name."
                );
            }
        }

        return store;
    }
}
