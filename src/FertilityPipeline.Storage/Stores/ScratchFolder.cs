namespace FertilityPipeline.Storage;

/// <summary>
/// A temporary folder. Its maker holds a lock on a file beside it, which the system frees when the maker dies. So
/// whoever makes the next one in that place can tell what a killed process has left, and removes it.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    private const string LockExtension = ".scratch";

    private readonly FileStream _lock;

    /// <param name="purpose">A word for its name.</param>
    /// <param name="parent">By default, the system's temporary folder.</param>
    public ScratchFolder(string purpose, string? parent = null)
    {
        parent ??= Path.GetTempPath();
        RemoveAbandoned(parent);
        Location = Path.Combine(parent, $"fertility-{purpose}-{Guid.NewGuid():N}");
        _lock = OpenLock(Location + LockExtension, FileMode.CreateNew);
        try
        {
            // Opening and locking are two steps, so only a file with content is known to have been locked.
            _lock.Write("fertility scratch 1\n"u8);
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(Location)
                : Directory.CreateDirectory(
                    Location,
                    UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
                );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Location { get; }

    public static void RemoveAbandoned(string parent)
    {
        var locks = new DirectoryInfo(parent).GetFiles($"fertility-*{LockExtension}", new EnumerationOptions());
        foreach (var file in locks)
        {
            try
            {
                if (file.Length > 0)
                {
                    Remove(OpenLock(file.FullName, FileMode.Open));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Its maker lives, or is another user.
            }
        }
    }

    public void Dispose() => Remove(_lock);

    private static FileStream OpenLock(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.None, bufferSize: 0);

    /// <summary>The lock's file goes last, so that an interrupted removal is taken up again.</summary>
    private static void Remove(FileStream held)
    {
        var (file, folder) = (held.Name, held.Name[..^LockExtension.Length]);
        using (held)
        {
            if (Directory.Exists(folder))
            {
                Directory.Delete(folder, recursive: true);
            }
        }

        File.Delete(file);
    }
}
