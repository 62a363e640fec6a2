using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>
/// Knows a release that was rolled back by its figures. Its ID also hashes the sources' paths, so the same data give
/// another once they are renamed or moved.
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

    /// <summary>An earlier version did not note them, but the release may still be stored.</summary>
    private static string? WithdrawnBy(ReleaseEvent line, ReleaseStore releases) =>
        line.WithdrawnFigures ?? (releases.Find(line.Before ?? "") is { } withdrawn ? FiguresOf(withdrawn) : null);
}
