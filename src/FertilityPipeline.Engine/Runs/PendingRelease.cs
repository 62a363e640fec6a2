using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// Makes a release current. It gives <paramref name="check"/> the ID that would be displaced, with no other change in
/// between.
/// </summary>
/// <returns>False if it was current already.</returns>
internal delegate bool ReleaseSwitch(ReleaseManifest release, Action<string?> check);

/// <summary>
/// A finished plan's release, stored but not current yet. The policy of publishing is here, for every executor: a
/// release with objections is held as a candidate, and a run never narrows the release that it displaces unless it may
/// replace it.
/// </summary>
internal sealed class PendingRelease
{
    private readonly Plan _plan;
    private readonly ReleaseStore _releases;
    private readonly List<string> _objections;

    /// <exception cref="DamagedArtifactException">A part must be made again.</exception>
    public PendingRelease(Plan plan, ArtifactStore store)
    {
        (_plan, _releases) = (plan, new ReleaseStore(store.Files));
        Release = Publication.Store(plan, store);
        _objections = Objections.To(Release, plan.Request.Review ?? Review.None, _releases);
    }

    public ReleaseManifest Release { get; }

    public bool IsHeld => _objections.Count > 0;

    public bool GoesToPostgres => _plan.Request.PublishesToPostgres && !IsHeld;

    /// <param name="computed">The addresses of the jobs that the executor ran.</param>
    /// <param name="replaces">Whether the current release counts for nothing.</param>
    /// <param name="makeCurrent">The executor's means of switching.</param>
    public RunOutcome Conclude(IReadOnlySet<string> computed, bool replaces, ReleaseSwitch makeCurrent)
    {
        if (IsHeld)
        {
            _releases.Hold(Release, _objections, _plan.Request.PublishesToPostgres);
        }

        var isNew = !IsHeld && makeCurrent(Release, current => RefuseNarrowing(replaces ? null : current));
        return new RunOutcome(Release, isNew, _plan.Count(computed), _plan.Failures) { HeldBecause = _objections };
    }

    /// <summary>Another run may have published since this one was submitted.</summary>
    private void RefuseNarrowing(string? current)
    {
        if (
            Release.Kind == ReleaseStore.RunKind
            && current is not null
            && current != Release.Id
            && _releases.Find(current) is { } displaced
        )
        {
            Succession.RefuseNarrowing(Release.Scope, displaced);
        }
    }
}
