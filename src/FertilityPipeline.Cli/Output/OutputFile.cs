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
        using var file = File.Create(path);
        content.Position = 0;
        content.CopyTo(file);
    }
}
