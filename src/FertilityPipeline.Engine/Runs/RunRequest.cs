using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Runs;

/// <summary>One country of a request.</summary>
/// <param name="Code">Its code in the sources.</param>
/// <param name="Settings">The pipeline's settings with its own on top.</param>
/// <param name="Current">What the sources say today; null if that is bad or gone.</param>
/// <param name="LastGood">What the current release used, to fall back on.</param>
/// <param name="Problems">Why there is no <paramref name="Current"/>.</param>
internal sealed record RequestedCountry(
    string Code,
    IReadOnlyDictionary<string, string> Settings,
    StoredObservations? Current,
    StoredObservations? LastGood,
    IReadOnlyList<string> Problems
);

/// <summary>
/// A run or a sweep, once its observations are stored. With the store, it is enough to plan, compute and publish, so
/// nothing after submission needs the source files.
/// </summary>
internal sealed record RunRequest(
    string Kind,
    ReleaseScope Scope,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<RequestedCountry> Countries,
    bool PublishesToPostgres
)
{
    /// <summary>Null if nothing was asked for.</summary>
    public Review? Review { get; init; }

    /// <summary>The addresses of the jobs that its submitter ran.</summary>
    public IReadOnlyList<string>? ComputedJobs { get; init; }
}

/// <summary>
/// Computed and reused count the jobs of the release. A country whose input is bad counts as one failed job.
/// </summary>
internal sealed record JobCounts(int Computed, int Reused, int Failed);

/// <summary>How a run ended. <c>IsNew</c> is false if its release was current already, or was held.</summary>
internal sealed record RunOutcome(
    ReleaseManifest Release,
    bool IsNew,
    JobCounts Jobs,
    IReadOnlyList<CountryFailure> Failures
)
{
    /// <summary>Why the release is only a candidate. Empty if it is current.</summary>
    public IReadOnlyList<string> HeldBecause { get; init; } = [];
}
