using System.Text.Json;
using System.Text.Json.Serialization;

namespace FertilityPipeline.Storage;

/// <summary>What is done with a release, and whether the output's runs go to PostgreSQL too.</summary>
internal sealed record ReleaseMove(string Action, bool Postgres)
{
    public const string Published = "published";
    public const string Promoted = "promoted";
    public const string RolledBack = "rolled_back";
    public const string Held = "held";

    /// <summary>For going back, see <see cref="ReleaseEvent.WithdrawnFigures"/>.</summary>
    public string? WithdrawnFigures { get; init; }

    /// <summary>For going back, see <see cref="ReleaseEvent.UndoneChanges"/>.</summary>
    public IReadOnlyList<string>? UndoneChanges { get; init; }
}

/// <summary>One line of the history. <c>Before</c> is the release that was current until then.</summary>
internal sealed record ReleaseEvent(
    DateTimeOffset Time,
    string Kind,
    string Release,
    string Action,
    string? Before,
    bool Postgres,
    IReadOnlyList<string> Reasons
)
{
    /// <summary>For going back, a hash of the figures of <c>Before</c>, which outlasts that release's files.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? WithdrawnFigures { get; init; }

    /// <summary>
    /// For going back, a hash of the input and settings of each country in which <c>Before</c> differed.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? UndoneChanges { get; init; }
}

/// <summary>Whether an output's runs go to PostgreSQL too.</summary>
internal enum PostgresUse
{
    Never,

    /// <summary>The current run, or a candidate since, was meant for it.</summary>
    Ongoing,

    /// <summary>Only earlier runs went there, so its views may be behind.</summary>
    Ended,
}

internal sealed record HistoryFile(int Format, IReadOnlyList<ReleaseEvent> Events);

/// <summary>
/// What was current when, and what waits for review. <c>current.json</c> alone says what is current: a line is added
/// after the switch, and whatever reads the lines allows for one that a crash has lost.
/// </summary>
internal sealed class ReleaseHistory(IObjectStore files)
{
    private const string Path = "history.json";

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<ReleaseEvent> Events => Read(files.ReadAll(Path));

    public PostgresUse PostgresUse
    {
        get
        {
            var runs = Events.Where(line => line.Kind == ReleaseStore.RunKind).ToList();
            var switches = runs.FindAll(line => line.Action != ReleaseMove.Held);
            if (runs.LastOrDefault()?.Postgres == true || switches.LastOrDefault()?.Postgres == true)
            {
                return PostgresUse.Ongoing;
            }

            return switches.Exists(line => line.Postgres) ? PostgresUse.Ended : PostgresUse.Never;
        }
    }

    /// <summary>A candidate lapses with whatever happens next to its kind.</summary>
    public ReleaseEvent? Candidate(string kind) =>
        Events.LastOrDefault(line => line.Kind == kind) is { Action: ReleaseMove.Held } held ? held : null;

    /// <summary>The releases to which going back leads, one step after another.</summary>
    public List<string> Trail(string kind, string? current)
    {
        List<string> trail = [];
        foreach (var line in Events.Where(line => line.Kind == kind && line.Action != ReleaseMove.Held))
        {
            if (line.Action == ReleaseMove.RolledBack)
            {
                trail = [.. trail.Take(trail.LastIndexOf(line.Release))];
            }
            else if (line.Before is { } before && before != trail.LastOrDefault())
            {
                trail.Add(before);
            }

            if (line.Release != trail.LastOrDefault())
            {
                trail.Add(line.Release);
            }
        }

        return [.. Enumerable.Reverse(trail).SkipWhile(id => id == current)];
    }

    public void Add(ReleaseManifest release, ReleaseMove move, string? before, IReadOnlyList<string> reasons) =>
        files.Update(Path, old =>
        {
            var line = new ReleaseEvent(
                DateTimeOffset.UtcNow,
                release.Kind,
                release.Id,
                move.Action,
                before,
                move.Postgres,
                reasons
            )
            {
                WithdrawnFigures = move.WithdrawnFigures,
                UndoneChanges = move.UndoneChanges,
            };
            return JsonSerializer.SerializeToUtf8Bytes(
                new HistoryFile(StoreFormat.Version, [.. Read(old), line]),
                ReleaseJson.Default.HistoryFile
            );
        });

    private IReadOnlyList<ReleaseEvent> Read(byte[]? bytes) =>
        bytes is null
            ? []
            : ReleaseJson.TryRead(bytes, ReleaseJson.Default.HistoryFile, Path)?.Events
                ?? throw new DamagedReleaseException(
                    $"{Path} in {files.Location} is damaged. Restore it, or delete it to start a new history."
                );
}
