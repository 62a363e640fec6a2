namespace FertilityPipeline.Storage;

internal static class ScratchFile
{
    /// <summary>A temporary file without a name, which goes when it is closed, even if the process is killed.</summary>
    public static FileStream Create()
    {
        var path = Path.Combine(Path.GetTempPath(), $"fertility-{Guid.NewGuid():N}");
        try
        {
            var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            File.Delete(path);
            return file;
        }
        catch (UnauthorizedAccessException denied)
        {
            // As any other exception it would count as a country's own fault.
            throw new IOException(denied.Message, denied);
        }
    }
}
