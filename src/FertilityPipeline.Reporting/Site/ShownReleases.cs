using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Reporting;

/// <summary>Which releases a report shows: at most one of each kind, and none that leaks unreleased figures.</summary>
internal static class ShownReleases
{
    /// <summary>
    /// The named release, or else the current run. A run has the other kinds' current ones beside it.
    /// </summary>
    public static List<ReleaseManifest> Of(ReleaseStore store, string? release)
    {
        var main = release is null ? store.Current(ReleaseStore.RunKind) : store.Resolve(release);
        if (main is { Kind: not ReleaseStore.RunKind })
        {
            return [main];
        }

        var published = Published(store);
        var others = ReleaseReference
            .Kinds.Except([ReleaseStore.RunKind])
            .Select(store.Current)
            .OfType<ReleaseManifest>()
            .Where(other => other.Compares is not [var old, var now] || MayShowDiff(old, now));
        return main is null ? [.. others] : [main, .. others];

        // A diff holds the figures of both its sides. The other side of a run's diff must be an earlier publication,
        // or the current one: never a candidate, nor a later release that was rolled back.
        bool MayShowDiff(string old, string now) =>
            main is null ? published.Contains(old) && published.Contains(now)
            : now == main.Id ? published.Contains(old)
            : old == main.Id && now == store.CurrentId(ReleaseStore.RunKind);
    }

    /// <summary>The releases that are current, or once were.</summary>
    public static HashSet<string> Published(ReleaseStore store) =>
        [
            .. store.AllCurrent.Values,
            .. store
                .History.Events.Where(line => line.Action != ReleaseMove.Held)
                .SelectMany(line => new[] { line.Release, line.Before })
                .OfType<string>(),
        ];
}
