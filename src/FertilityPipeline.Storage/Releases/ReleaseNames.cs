using System.Text.Json;

namespace FertilityPipeline.Storage;

internal sealed record NamesFile(int Format, SortedDictionary<string, string> Names);

/// <summary>The names that people have given to releases. A named release is never collected.</summary>
internal sealed class ReleaseNames(IObjectStore files)
{
    private const string Path = "names.json";

    /// <summary>Release IDs by name.</summary>
    public IReadOnlyDictionary<string, string> All => Read(files.ReadAll(Path));

    /// <returns>The release that has the name now: another one, if it was taken.</returns>
    public string Add(string name, string id)
    {
        var holder = id;
        Change(names => holder = names.TryAdd(name, id) ? id : names[name]);
        return holder;
    }

    public void Remove(string name) => Change(names => names.Remove(name));

    private void Change(Action<SortedDictionary<string, string>> change) => files.Update(Path, old =>
        {
            var names = Read(old);
            change(names);
            return JsonSerializer.SerializeToUtf8Bytes(
                new NamesFile(StoreFormat.Version, names),
                ReleaseJson.Default.NamesFile
            );
        });

    private SortedDictionary<string, string> Read(byte[]? bytes) =>
        bytes is null
            ? new(StringComparer.Ordinal)
            : new(
                ReleaseJson.TryRead(bytes, ReleaseJson.Default.NamesFile, Path)?.Names
                    ?? throw new DamagedReleaseException(
                        $"{Path} in {files.Location} is damaged. Restore it, or delete it and name the releases again."
                    ),
                StringComparer.Ordinal
            );
}
