namespace FertilityPipeline.Storage;

/// <summary>A local or shared folder. Files are written under <c>tmp</c> and renamed into place.</summary>
/// <param name="folder">Need not exist yet.</param>
/// <param name="spendsReserve">For the commands that must work on a full disk, and write little.</param>
internal sealed class FolderStore(string folder, bool spendsReserve = false) : IObjectStore
{
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(60);

    private int _hasSwept;

    public string Location { get; } = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    public SpaceReserve Reserve => new(TempFolder);

    private string TempFolder => Path.Combine(Location, "tmp");

    public Stream? OpenRead(string path) =>
        AsIo(() =>
        {
            try
            {
                return SizeOf(path) is null
                    ? null
                    : new FileStream(
                        Full(path),
                        FileMode.Open,
                        FileAccess.Read,
                        FileShare.ReadWrite | FileShare.Delete
                    );
            }
            catch (FileNotFoundException)
            {
                return null;
            }
        });

    public long? SizeOf(string path) => new FileInfo(Full(path)) is { Exists: true } file ? file.Length : null;

    public IReadOnlyList<string> List(string folder) =>
        AsIo<IReadOnlyList<string>>(() =>
            Directory.Exists(Full(folder))
                ? [.. Directory.EnumerateFileSystemEntries(Full(folder)).Select(entry => Path.GetFileName(entry))]
                : []
        );

    public void Write(string path, Stream content, bool durable = false) =>
        Place(path, content, durable, replace: true);

    /// <summary>Creates or replaces a file whose path follows from its content, without a copy of that.</summary>
    /// <param name="fill">Writes the file, and returns its path.</param>
    public void Write(Func<FileStream, string> fill) => PlaceOnce(fill, replace: true);

    public bool TryCreate(string path, byte[] content) =>
        Place(path, new MemoryStream(content), durable: false, replace: false);

    public void Update(string path, Func<byte[]?, byte[]> change)
    {
        using var held = AsIo(Lock);
        Write(path, new MemoryStream(change(this.ReadAll(path))), durable: true);
    }

    public void Delete(string path) =>
        AsIo(() =>
        {
            if (File.Exists(Full(path)))
            {
                File.Delete(Full(path));
            }

            return true;
        });

    /// <summary>Creates a file as a second name for another, whose content is on the disk already.</summary>
    /// <returns>False if it must be copied instead.</returns>
    public bool TryLink(string existing, string path) =>
        AsIo(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Full(path))!);
            return HardLink.TryCreate(Full(existing), Full(path));
        });

    /// <summary>Removes a folder in which no file is left, and any such folder within it.</summary>
    public void RemoveEmptyFolders(string path)
    {
        if (new DirectoryInfo(Full(path)) is not { Exists: true, LinkTarget: null } folder)
        {
            return;
        }

        foreach (var inner in folder.GetDirectories())
        {
            RemoveEmptyFolders(Path.Combine(path, inner.Name));
        }

        if (!folder.EnumerateFileSystemInfos().Any())
        {
            folder.Delete();
        }
    }

    /// <summary>Drops the files that killed processes were writing.</summary>
    public void RemoveUnfinished(TimeSpan olderThan)
    {
        foreach (var file in new DirectoryInfo(TempFolder).EnumerateFiles())
        {
            if (Guid.TryParseExact(file.Name, "N", out _) && file.LastWriteTimeUtc < DateTime.UtcNow - olderThan)
            {
                file.Delete();
            }
        }
    }

    private static T AsIo<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new IOException(denied.Message, denied);
        }
    }

    private string Full(string path) => Path.Combine(Location, path);

    private bool Place(string path, Stream content, bool durable, bool replace)
    {
        string Fill(FileStream file)
        {
            content.Position = 0;
            content.CopyTo(file, 1 << 20);
            file.Flush(flushToDisk: durable);
            return path;
        }

        while (true)
        {
            try
            {
                return PlaceOnce(Fill, replace);
            }
            catch (IOException full) when (spendsReserve && StoreFaults.IsFullDisk(full))
            {
                if (!Reserve.TrySpend())
                {
                    throw new IOException(
                        $"The disk of {Location} is full. Free a megabyte on it, and try again.",
                        full
                    );
                }
            }
        }
    }

    private bool PlaceOnce(Func<FileStream, string> fill, bool replace) =>
        AsIo(() =>
        {
            Directory.CreateDirectory(TempFolder);
            SweepOnce();
            var temp = Path.Combine(TempFolder, Guid.NewGuid().ToString("N"));
            string? target = null;
            try
            {
                using (var file = new FileStream(temp, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 14))
                {
                    target = Full(fill(file));
                }

                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.Move(temp, target, replace);
                return true;
            }
            catch (IOException) when (!replace && File.Exists(target))
            {
                return false;
            }
            finally
            {
                File.Delete(temp);
            }
        });

    /// <summary>No write takes a day.</summary>
    private void SweepOnce()
    {
        if (Interlocked.Exchange(ref _hasSwept, 1) == 0)
        {
            RemoveUnfinished(TimeSpan.FromDays(1));
        }
    }

    /// <summary>The system frees the lock when its holder dies.</summary>
    private FileStream Lock()
    {
        Directory.CreateDirectory(TempFolder);
        var file = Path.Combine(TempFolder, "lock");
        var deadline = DateTime.UtcNow + LockPatience;
        while (true)
        {
            try
            {
                return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(file) && DateTime.UtcNow < deadline)
            {
                Thread.Sleep(20);
            }
        }
    }
}
