using System.IO.Compression;

namespace FertilityPipeline.Sources.Files;

/// <summary>Lists a zip like a folder. Nothing is extracted, so no name in it can place a file anywhere.</summary>
internal static class ZipListing
{
    /// <returns>Null if the file is no zip.</returns>
    public static ZipArchive? TryOpen(InputFile file)
    {
        var stream = file.Open();
        Span<byte> start = stackalloc byte[4];
        if (
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length
            || start is not ([0x50, 0x4B, 3, 4] or [0x50, 0x4B, 5, 6])
        )
        {
            stream.Dispose();
            return null;
        }

        try
        {
            var archive = new ZipArchive(stream, ZipArchiveMode.Read);
            _ = archive.Entries;
            return archive;
        }
        catch (InvalidDataException)
        {
            stream.Dispose();
            throw file.Refusal(null, "the zip is damaged or cut off. Download or pack it again.");
        }
    }

    /// <summary>Workbooks and other office documents are zips too.</summary>
    public static bool IsDocument(ZipArchive archive) =>
        archive.GetEntry("[Content_Types].xml") is not null || archive.GetEntry("mimetype") is not null;

    public static List<InputFile> FilesIn(ZipArchive archive, InputFile zip, List<SkippedFile> skipped)
    {
        RefusePastLimits(archive, zip);
        var entries = archive
            .Entries.Select(entry => (Name: entry.FullName.Replace('\\', '/'), Entry: entry))
            .Where(e =>
                !e.Name.EndsWith('/')
                && !e.Name.Split('/').Any(part => part is not ("." or "..") && FolderWalk.IsHidden(part))
            )
            .OrderBy(e => e.Name, StringComparer.Ordinal)
            .ToList();
        var outputs = entries
            .Where(e => Path.GetFileName(e.Name) == FolderWalk.OutputMarker)
            .Select(e => e.Name[..^FolderWalk.OutputMarker.Length])
            .ToList();
        skipped.AddRange(outputs.Select(folder => new SkippedFile($"{zip.Path}/{folder}", FolderWalk.OutputReason)));

        var files = new List<InputFile>();
        foreach (
            var (name, entry) in entries.Where(e =>
                !outputs.Any(folder => e.Name.StartsWith(folder, StringComparison.Ordinal))
            )
        )
        {
            var file = new InputFile(zip.Rank, $"{zip.Path}/{name}", zip.Country, entry.Open)
            {
                Gate = zip.Gate,
                Crc32 = entry.Crc32,
                PackedLength = entry.CompressedLength,
            };
            files.Add(
                entry.IsEncrypted
                    ? throw file.Refusal(null, "is protected by a password. Unpack the zip and name the folder.")
                    : file
            );
        }

        return files;
    }

    private static void RefusePastLimits(ZipArchive archive, InputFile zip)
    {
        if (archive.Entries.Count > InputLimits.FilesPerSource)
        {
            throw zip.Refusal(
                null,
                Invariant($"holds more than the limit of {InputLimits.FilesPerSource:N0} files. Pack only the data.")
            );
        }

        // An entry's stream ends at its declared length, so the declared lengths bound the work.
        var unpacked = archive.Entries.Sum(e => Math.Abs((double)e.Length));
        if (unpacked > InputLimits.Bytes)
        {
            throw zip.Refusal(
                null,
                Invariant($"unpacks to more than the limit of {InputLimits.Bytes:N0} bytes. Split it.")
            );
        }

        if (
            unpacked > InputLimits.BytesAtAnyPackingRatio
            && unpacked > InputLimits.PackingRatio * archive.Entries.Sum(e => (double)e.CompressedLength)
        )
        {
            throw zip.Refusal(
                null,
                Invariant(
                    $"unpacks to more than the limit of {InputLimits.PackingRatio} times its size. "
                        + $"If it does hold data, unpack it and name the folder."
                )
            );
        }
    }
}
