using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// Knows a release that was rolled back by its figures, and by the changes that it brought. Its ID also hashes the
/// sources' paths, so the same data give another once they are renamed or moved.
/// </summary>
internal static class Withdrawals
{
    /// <summary>Without the notes on quality, which name the source files.</summary>
    public static string FiguresOf(ReleaseManifest release) =>
        ContentKey.Of(
            release
                .Tables.Where(table => table.Key != QualityTable.Schema.Name)
                .SelectMany(table => table.Value.Select(part => $"{table.Key} {part.File.Sha256}"))
        );

    /// <summary>
    /// The going back from this release or one with its figures, unless either has been current since.
    /// </summary>
    public static ReleaseEvent? Of(ReleaseManifest release, ReleaseStore releases)
    {
        var figures = FiguresOf(release);
        HashSet<string?> currentSince = [];
        foreach (var line in releases.History.Events.Where(line => line.Action != ReleaseMove.Held).Reverse())
        {
            currentSince.Add(line.Release);
            var stands = line.Action == ReleaseMove.RolledBack && !currentSince.Contains(line.Before);
            if (stands && line.Before == release.Id)
            {
                return line;
            }

            if (currentSince.Contains(release.Id))
            {
                return null;
            }

            if (stands && WithdrawnBy(line, releases) == figures)
            {
                return line;
            }

            currentSince.Add(line.Before);
        }

        return null;
    }

    /// <summary>Stands for each country whose input or settings are not those of the earlier release.</summary>
    public static List<string> ChangesOf(ReleaseManifest release, ReleaseManifest earlier) =>
        [.. InputsOf(release).Except(InputsOf(earlier))];

    /// <summary>
    /// A going back all of whose undone changes this release would bring again, beside others. Once one of them is
    /// mended, or a person has promoted a release since, there is none.
    /// </summary>
    public static ReleaseEvent? UndoneBy(ReleaseManifest release, string? currentId, ReleaseStore releases)
    {
        var standing = releases
            .History.Events.Where(line => line.Kind == release.Kind)
            .Reverse()
            .TakeWhile(line => line.Action != ReleaseMove.Promoted)
            .Where(line => line.UndoneChanges is { Count: > 0 })
            .ToList();
        if (standing.Count == 0 || releases.Find(currentId ?? "") is not { } current)
        {
            return null;
        }

        var changes = ChangesOf(release, current).ToHashSet();
        return standing.Find(line => changes.IsSupersetOf(line.UndoneChanges!));
    }

    private static IEnumerable<string> InputsOf(ReleaseManifest release) =>
        release.Countries.Select(country =>
            ContentKey.Of([country.Code, country.Observations.Address, .. Publication.Meaningful(country.Settings)])[
                ..12
            ]
        );

    /// <summary>An earlier version did not note them, but the release may still be stored.</summary>
    private static string? WithdrawnBy(ReleaseEvent line, ReleaseStore releases) =>
        line.WithdrawnFigures ?? (releases.Find(line.Before ?? "") is { } withdrawn ? FiguresOf(withdrawn) : null);
}
