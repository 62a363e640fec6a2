namespace FertilityPipeline.Storage;

/// <summary>A release: its tables, and all that they were made from. It never changes once written.</summary>
internal sealed record ReleaseManifest(
    int Format,
    string Id,
    string Kind,
    DateTimeOffset Created,
    string ProgramVersion,
    ReleaseScope Scope,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<ReleaseCountry> Countries,
    IReadOnlyList<CountryFailure> Failures,
    IReadOnlyDictionary<string, IReadOnlyList<ReleasePart>> Tables,
    IReadOnlyList<ReleaseArtifact> Artifacts
)
{
    /// <summary>The version of each stage that made it; null in a release that did not record them.</summary>
    public IReadOnlyDictionary<string, int>? StageVersions { get; init; }

    /// <summary>For a diff, the old release and the new.</summary>
    public IReadOnlyList<string>? Compares { get; init; }
}

/// <summary>What was asked for. A null selection takes all.</summary>
internal sealed record ReleaseScope(
    IReadOnlyList<SourceLocation> Sources,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyList<GridAxis> Grid,
    IReadOnlyList<string>? Countries,
    IReadOnlyList<string>? Indicators,
    int? FromYear,
    int? ToYear
);

/// <summary>
/// A source by its full path and as seen from the output, so that it is known again if either is moved.
/// </summary>
internal sealed record SourceLocation(string Path, string FromOutput);

internal sealed record GridAxis(string Key, IReadOnlyList<string> Values);

internal sealed record InputFile(string Path, string Sha256, string Kind, IReadOnlyList<string> Countries);

/// <summary>A country's stored observations, with what a plan needs to know of them.</summary>
/// <param name="Address">The artifact that holds them.</param>
/// <param name="Years">The years with births, rates or intensities.</param>
/// <param name="ParityYears">The years with intensities, or with what gives them.</param>
/// <param name="Orders">The most birth orders that any year has.</param>
internal sealed record StoredObservations(
    string Address,
    IReadOnlyList<int> Years,
    IReadOnlyList<int> ParityYears,
    int Orders
)
{
    /// <summary>The years with deaths, other events or counts by duration; null if the sources have none.</summary>
    public IReadOnlyList<int>? EventYears { get; init; }

    /// <summary>Set where later years have births alone, from which nothing can be projected.</summary>
    public int? LastRatedYear { get; init; }

    public List<int> AllYears() => [.. Years.Union(EventYears ?? []).Order()];
}

/// <summary>A country as it went into a release. If stale, its observations are an earlier release's.</summary>
internal sealed record ReleaseCountry(
    string Code,
    bool IsStale,
    StoredObservations Observations,
    IReadOnlyDictionary<string, string> Settings
);

internal sealed record CountryFailure(string Country, IReadOnlyList<string> Messages);

internal sealed record ReleasePart(string Name, StoredFile File);

internal sealed record ReleaseArtifact(string Address, string? Country, IReadOnlyDictionary<string, StoredFile> Tables);
