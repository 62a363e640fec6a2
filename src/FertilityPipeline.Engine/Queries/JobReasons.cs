using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Engine.Queries;

/// <summary>A job of a release. It was reused if the release before had it too; if not, there are reasons.</summary>
internal sealed record JobAccount(string Name, string Address, string? Country, IReadOnlyList<string> Reasons)
{
    public bool IsReused => Reasons.Count == 0;
}

/// <summary>
/// Says why a release's jobs are not those of the release before, by comparing each record with its counterpart's.
/// </summary>
internal sealed class JobReasons
{
    private readonly ArtifactStore _store;
    private readonly ReleaseManifest _release;
    private readonly HashSet<string> _before;
    private readonly ILookup<(string Stage, string? Country), ReleaseArtifact> _counterparts;
    private readonly Dictionary<string, Artifact?> _records = [];

    public JobReasons(ArtifactStore store, ReleaseManifest release, ReleaseManifest? previous)
    {
        (_store, _release, Previous) = (store, release, previous);
        _before = [.. (previous?.Artifacts ?? []).Select(artifact => artifact.Address)];
        _counterparts = (previous?.Artifacts ?? []).ToLookup(artifact =>
            (Artifact.StageOf(artifact.Address), artifact.Country)
        );
    }

    public ReleaseManifest? Previous { get; }

    /// <summary>
    /// The release that was current when this one was first made or, failing that, the newest stored one before it.
    /// </summary>
    public static ReleaseManifest? Predecessor(ReleaseStore releases, ReleaseManifest release) =>
        (
            releases.History.Events.FirstOrDefault(line => line.Release == release.Id)?.Before is { } id
                ? releases.Find(id)
                : null
        )
        ?? releases
            .NewestFirst()
            .FirstOrDefault(other => other.Kind == release.Kind && other.Created < release.Created);

    /// <summary>In the order in which they ran.</summary>
    public List<JobAccount> Of(Func<ReleaseArtifact, bool> isWanted) =>
        [
            .. _release
                .Artifacts.Where(isWanted)
                .Select(artifact => new JobAccount(
                    NameOf(artifact),
                    artifact.Address,
                    artifact.Country,
                    [.. Why(artifact)]
                )),
        ];

    /// <summary>The addresses of these jobs and of all that they descend from.</summary>
    public HashSet<string> Ancestry(IEnumerable<string> addresses) =>
        [.. addresses.SelectMany(address => Ancestry(Record(address)?.Inputs ?? []).Append(address))];

    public Artifact? Record(string address) =>
        _records.TryGetValue(address, out var known) ? known : _records[address] = _store.Record(address);

    private static int[] YearsOf(Artifact? record) =>
        record is not null && new Settings(record.Settings) is var settings && settings.SelectsYears()
            ? settings.SelectedYears()
            : [];

    private static Dictionary<string, string> WithoutYears(Artifact record) =>
        record.Settings.Where(pair => pair.Key != "years").ToDictionary();

    private static string Stages(IEnumerable<string> addresses) =>
        string.Join(", ", addresses.Select(Artifact.StageOf).Distinct());

    private string NameOf(ReleaseArtifact artifact) =>
        (
            $"{Artifact.StageOf(artifact.Address)} {artifact.Country ?? TablesOf(artifact)} "
            + $"{YearRanges.Of(YearsOf(Record(artifact.Address)))}"
        ).TrimEnd();

    /// <summary>With its countries, if it makes only a part of them.</summary>
    private string TablesOf(ReleaseArtifact artifact)
    {
        var inputs = (Record(artifact.Address)?.Inputs ?? []).ToHashSet();
        var codes = _release
            .Artifacts.Where(input => inputs.Contains(input.Address))
            .Select(input => input.Country)
            .OfType<string>()
            .Distinct()
            .ToList();
        var tables = string.Join(", ", artifact.Tables.Keys);
        return codes.Count > 0 && codes.Count < _release.Countries.Count
            ? $"{tables} {ReleaseParts.Label(codes)}"
            : tables;
    }

    private List<string> Why(ReleaseArtifact artifact)
    {
        var stage = Artifact.StageOf(artifact.Address);
        if (_before.Contains(artifact.Address))
        {
            return [];
        }

        if (Previous is null || !_counterparts.Contains((stage, artifact.Country)))
        {
            return [Previous is null ? "no earlier release is stored" : "the release before had no such job"];
        }

        if (stage == ObservationArtifact.Folder)
        {
            var (was, now) = (
                Previous.Countries.First(Is).Observations.AllYears(),
                _release.Countries.First(Is).Observations.AllYears()
            );
            return [$"the sources changed{Years("; added", now.Except(was))}{Years("; dropped", was.Except(now))}"];

            bool Is(ReleaseCountry country) => country.Code == artifact.Country;
            static string Years(string what, IEnumerable<int> years) =>
                YearRanges.Of(years) is { Length: > 0 } ranges ? $"{what} {ranges}" : "";
        }

        var record = Record(artifact.Address);
        var counterpart = record is null
            ? null
            : _counterparts[(stage, artifact.Country)]
                .Select(other => Record(other.Address))
                .OfType<Artifact>()
                .MaxBy(other =>
                    (
                        other.Tables.Keys.Intersect(record.Tables.Keys).Count(),
                        YearsOf(other).Intersect(YearsOf(record)).Count(),
                        other.Inputs.Intersect(record.Inputs).Count()
                            + other.Settings.Intersect(record.Settings).Count()
                    )
                );
        return counterpart is null
            ? ["its record, or its counterpart's, is no longer stored"]
            : Differences(stage, counterpart, record!);
    }

    private List<string> Differences(string stage, Artifact old, Artifact now)
    {
        List<string> reasons = [.. StoredRequest.Changes(WithoutYears(old), WithoutYears(now))];
        if (StoredRequest.MethodChanges(Previous!, _release).TryGetValue(stage, out var method))
        {
            reasons.Add(method);
        }

        if (!YearsOf(old).SequenceEqual(YearsOf(now)))
        {
            reasons.Add($"it covered {YearRanges.Of(YearsOf(old))} before");
        }

        if (!old.Variants.SequenceEqual(now.Variants))
        {
            reasons.Add("it covers other settings of the sweep");
        }

        if (!old.Inputs.SequenceEqual(now.Inputs))
        {
            reasons.Add(
                now.Inputs.Where(input => !_before.Contains(input)).ToList() is { Count: > 0 } changed
                    ? $"its input from {Stages(changed)} changed"
                    : "it reads other jobs than before"
            );
        }

        return reasons.Count > 0
            ? reasons
            :
            [
                now.Country is null
                    ? "the stale or failed countries, the run's notes or the stage's version changed"
                    : "the stage's version changed",
            ];
    }
}
