namespace FertilityPipeline.Storage;

internal static class ObjectStores
{
    /// <summary>Opens an output location. Nothing is created before the first write.</summary>
    public static IObjectStore Open(string location) =>
        IsUrl(location) ? S3Store.Open(S3Address.Parse(location)) : OpenFolder(location);

    /// <summary>Opens a location that machines share, where a folder too is reached over a network.</summary>
    public static IObjectStore OpenShared(string location) =>
        IsUrl(location) ? Open(location) : new RetryingStore(OpenFolder(location));

    public static bool IsUrl(string location) => location.Contains("://", StringComparison.Ordinal);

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

    private static FolderStore OpenFolder(string location)
    {
        var store = new FolderStore(location);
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
