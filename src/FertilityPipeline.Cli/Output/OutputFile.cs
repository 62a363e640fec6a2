namespace FertilityPipeline.Cli;

internal static class OutputFile
{
    /// <summary>Writes to standard output, or to a file, which is replaced only once all is written.</summary>
    public static void Write(Terminal terminal, string? path, Action<Stream> write)
    {
        if (path is null)
        {
            var buffered = new BufferedStream(terminal.Data, 1 << 16);
            write(buffered);
            buffered.Flush();
            return;
        }

        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new RefusedInputException($"'{path}' is not a file. Give a file's name.");
        }

        using var content = ScratchFile.Create();
        var scratch = new BufferedStream(content, 1 << 16);
        write(scratch);
        scratch.Flush();
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        if (!TryReplace(path, content))
        {
            // Not for reading too, or we would be a pipe's last reader, and wait for ever.
            using var file = new FileStream(path, FileMode.Create, FileAccess.Write);
            Copy(content, file);
        }
    }

    /// <summary>Writes beside the file and renames, so that a full disk leaves the old one whole.</summary>
    /// <returns>False where the file must be written in place.</returns>
    private static bool TryReplace(string path, Stream content)
    {
        var named = new FileInfo(path);
        var target = named.LinkTarget is null ? named : (FileInfo)named.ResolveLinkTarget(returnFinalTarget: true)!;

        // Devices and pipes have no length, and must stay what they are. An empty file has nothing to lose.
        if (target.Exists ? target.Length == 0 || target.IsReadOnly : target != named)
        {
            return false;
        }

        using var beside = TryScratchIn(target.DirectoryName!);
        if (beside is null)
        {
            return false;
        }

        var fresh = Path.Combine(beside.Location, target.Name);
        using (var file = File.Create(fresh))
        {
            Copy(content, file);
            file.Flush(flushToDisk: true);
        }

        if (target.Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(fresh, target.UnixFileMode);
        }

        try
        {
            File.Move(fresh, target.FullName, overwrite: true);
            return true;
        }
        catch (Exception error) when (CannotBeHere(error))
        {
            // As with a file that is mounted into a container.
            return false;
        }
    }

    /// <summary>One may be allowed to write a file, and not its folder.</summary>
    private static ScratchFolder? TryScratchIn(string folder)
    {
        try
        {
            return new ScratchFolder("file", folder);
        }
        catch (Exception error) when (CannotBeHere(error))
        {
            return null;
        }
    }

    private static bool CannotBeHere(Exception error) =>
        error is UnauthorizedAccessException or IOException && !StoreFaults.IsFullDisk(error);

    private static void Copy(Stream content, Stream file)
    {
        content.Position = 0;
        content.CopyTo(file);
    }
}
