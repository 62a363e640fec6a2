using System.Text.Json.Nodes;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Cli;

/// <summary>The stored releases, newest first.</summary>
internal sealed class ReleaseList
{
    private readonly List<ReleaseManifest> _releases;
    private readonly IReadOnlyDictionary<string, string> _current;
    private readonly ILookup<string, string> _names;
    private readonly ReleaseEvent? _candidate;

    public ReleaseList(ReleaseStore releases)
    {
        (_releases, _current) = ([.. releases.NewestFirst()], releases.AllCurrent);
        _names = releases.Names.All.ToLookup(name => name.Value, name => name.Key);
        _candidate = releases.History.Candidate(ReleaseStore.RunKind);
    }

    public static JsonObject ToJson(ReleaseEvent line) =>
        new()
        {
            ["time"] = line.Time,
            ["kind"] = line.Kind,
            ["release"] = line.Release,
            ["action"] = line.Action,
            ["before"] = line.Before,
            ["reasons"] = JsonOutput.Array(line.Reasons),
        };

    public JsonObject ToJson() => new() { ["releases"] = JsonOutput.Array(_releases, release => new()
                {
                    ["release"] = release.Id,
                    ["kind"] = release.Kind,
                    ["created"] = release.Created,
                    ["status"] = StatusOf(release),
                    ["names"] = JsonOutput.Array(_names[release.Id]),
                    ["countries"] = release.Countries.Count,
                    ["program_version"] = release.ProgramVersion,
                    ["tables"] = JsonOutput.Array(release.Tables.Keys),
                }), ["candidate"] = _candidate is null ? null : ToJson(_candidate) };

    public void Print(Terminal terminal)
    {
        terminal.Print(
            ["release", "kind", "created (UTC)", "countries", "years", "MB", "status", "names"],
            _releases.Select(release =>
            {
                var years = release
                    .Countries.SelectMany(country => country.Observations.AllYears())
                    .Cast<int?>()
                    .ToList();
                return new[]
                {
                    release.Id,
                    release.Kind,
                    Invariant($"{release.Created.UtcDateTime:yyyy-MM-dd HH:mm}"),
                    Values.Text(release.Countries.Count),
                    Invariant($"{years.Min()}-{years.Max()}"),
                    TextTable.Number(
                        release.Tables.Values.Sum(parts => parts.Sum(part => part.File.Bytes)) / 1e6,
                        "0.0"
                    ),
                    StatusOf(release) ?? "",
                    string.Join(", ", _names[release.Id]),
                };
            })
        );
        if (_candidate is not null)
        {
            terminal.Print();
            terminal.Print($"Release {_candidate.Release} waits for review. {string.Join(' ', _candidate.Reasons)}");
        }
    }

    private string? StatusOf(ReleaseManifest release) =>
        _current.GetValueOrDefault(release.Kind) == release.Id ? "current"
        : _candidate?.Release == release.Id ? "candidate"
        : null;
}
