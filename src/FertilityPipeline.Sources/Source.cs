namespace FertilityPipeline.Sources;

/// <summary>A file, zip or folder to read.</summary>
/// <param name="Path">Where it is; with <paramref name="Content"/>, only its name in messages.</param>
/// <param name="Country">The country of files that name none.</param>
/// <param name="Content">Stands in for a file on disk.</param>
internal sealed record Source(string Path, string? Country = null, Func<Stream>? Content = null)
{
    /// <summary>Set if it holds birth histories in other columns or dates than ours.</summary>
    public HistoryMapping? Histories { get; init; }

    public TableMapping Mapping { get; init; } = TableMapping.None;

    /// <summary>Set if it must be fetched first. The reader sees only the <c>Content</c> that this gives.</summary>
    public Download? Download { get; init; }
}

/// <summary>Cuts the input, as if other countries and years were unknown. Null keeps all.</summary>
internal sealed record SourceFilter(IReadOnlySet<string>? Countries = null, int? FromYear = null, int? ToYear = null)
{
    /// <summary>By country. Null gives the defaults.</summary>
    public Func<string, HistoryRules>? HistoryRules { get; init; }
}
