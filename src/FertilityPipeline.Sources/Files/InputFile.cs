namespace FertilityPipeline.Sources.Files;

/// <summary>One file of a source, on disk, in a zip or in memory.</summary>
/// <param name="Rank">The place of its source among the sources.</param>
/// <param name="Path">Where it is, for errors.</param>
/// <param name="Country">Its source's country, for files that name none.</param>
/// <param name="Open">Opens it from the start, as often as needed.</param>
internal sealed record InputFile(int Rank, string Path, string? Country, Func<Stream> Open)
{
    /// <summary>The only name that notes may use: it survives moving and zipping.</summary>
    public string ShortName => System.IO.Path.GetFileName(Path);

    /// <summary>In lower case. That of what it packs, for a gzip file.</summary>
    public string Extension { get; init; } = System.IO.Path.GetExtension(Path).ToLowerInvariant();

    public TableMapping Mapping { get; init; } = TableMapping.None;

    public string? Sheet { get; init; }

    /// <summary>Its size before it was unpacked.</summary>
    public long? PackedLength { get; init; }

    /// <summary>Whether the user named this very file, and so expects it to be used.</summary>
    public bool IsNamed { get; init; }

    /// <summary>Held while the file is open. A zip's entries share one, as they share a stream.</summary>
    public Lock Gate { get; init; } = new();

    /// <summary>The checksum that a zip gives for it.</summary>
    public uint? Crc32 { get; init; }

    /// <summary>Its source's mapping of birth histories.</summary>
    public HistoryMapping? Histories { get; init; }

    public byte[] Start(int length)
    {
        using var stream = Open();
        var start = new byte[length];
        return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }

    /// <summary>
    /// Copied to memory unless it is so already. A pipe can be read only once, and a zip's entry only forwards.
    /// </summary>
    public InputFile Seekable()
    {
        using var stream = Open();
        if (stream.CanSeek)
        {
            return this;
        }

        using var limited = new CheckedStream(stream, this);
        using var copy = new MemoryStream();
        limited.CopyTo(copy);
        var (bytes, length) = (copy.GetBuffer(), (int)copy.Length);
        return this with
        {
            Open = () => new MemoryStream(bytes, 0, length, writable: false),
            Crc32 = null,
            PackedLength = null,
        };
    }

    public RefusedInputException Refusal(int? line, string message) => new(new InputProblem(Path, line, message));
}
