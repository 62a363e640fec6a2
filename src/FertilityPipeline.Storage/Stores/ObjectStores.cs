namespace FertilityPipeline.Storage;

internal static class ObjectStores
{
    /// <summary>Opens an output location. Nothing is created before the first write.</summary>
    public static IObjectStore Open(string location) => IsUrl(location)
        ? throw new UnreadableStoreException($"'{location}' is not a folder. Give a folder as the output.")
        : new FolderStore(location);

    public static bool IsUrl(string location) => location.Contains("://", StringComparison.Ordinal);

    public static byte[]? ReadAll(this IObjectStore store, string path)
    {
        using var stream = store.OpenRead(path);
        if (stream is null)
        {
            return null;
        }

        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
