using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Stages;

namespace FertilityPipeline.Engine.Revisions;

/// <summary>A row of <c>revision_causes</c>: what differs between two releases, in words.</summary>
internal sealed record CauseNote(string Country, Cause Cause, string Description);

/// <summary>How one country differs between two releases, and the states between them that must be computed.</summary>
internal sealed class CountryChange
{
    private readonly Cause[] _causes = [.. Attribution.Steps];
    private readonly RequestedCountry?[] _states = new RequestedCountry?[Attribution.States];

    public CountryChange(string code, ReleaseManifest old, ReleaseManifest now, ArtifactStore store)
    {
        Code = code;
        var (before, after) = (
            old.Countries.FirstOrDefault(country => country.Code == code),
            now.Countries.FirstOrDefault(country => country.Code == code)
        );
        if (before is null || after is null)
        {
            var (lacking, side) = before is null ? (old, "old") : (now, "new");
            var isLeftOut = lacking.Scope.Countries?.Contains(code) == false;
            Array.Fill(_causes, isLeftOut ? Cause.Settings : Cause.Input);
            Note(
                _causes[0],
                isLeftOut ? $"It was not selected for the {side} release."
                    : lacking.Failures.Any(failure => failure.Country == code)
                        ? $"It failed in the {side} release, and was left out."
                    : $"The sources of the {side} release do not have it."
            );
            return;
        }

        if (before.IsStale || after.IsStale)
        {
            var where = (before.IsStale, after.IsStale) switch
            {
                (true, true) => "both releases",
                (true, false) => "the old release",
                _ => "the new release",
            };
            Note(Cause.Input, $"It is stale in {where}: its last good observations were used.");
        }

        var (oldSettings, newSettings) = (
            StoredRequest.Completed(before.Settings),
            StoredRequest.Completed(after.Settings)
        );
        var changes = StoredRequest
            .Changes(oldSettings, newSettings)
            .Concat(StoredRequest.Changes(Selections(old), Selections(now)))
            .ToList();
        if (before.Observations.Address == after.Observations.Address && changes.Count == 0)
        {
            return;
        }

        RequestedCountry State(StoredObservations observations, IReadOnlyDictionary<string, string> settings) =>
            new(code, settings, observations, null, []);
        (_states[1], _states[3], _states[4]) = (
            State(before.Observations, oldSettings),
            State(after.Observations, oldSettings),
            State(after.Observations, newSettings)
        );
        var (was, are) = (before.Observations, after.Observations);
        try
        {
            // Settings can change which parities are rebuilt, and that must not pass for a change of the data.
            var settings = new Settings(oldSettings);
            are = changes.Count == 0 ? are : Outline.Of(code, are.Address, settings, store);
            _states[3] = State(are, oldSettings);
            var revised = new RevisedInput(code, was, are, settings, store);
            _states[2] = State(revised.Observations, oldSettings);
            NoteYears(Cause.Input, "The observations of {0} were revised.", revised.RevisedYears);
            NoteYears(Cause.Years, "Only one of the releases has the monthly births of {0}.", revised.MonthlyYears);
        }
        catch (Exception fault) when (fault is DamagedArtifactException or BadCountryException)
        {
            Lose(2, fault.Message);
        }

        NoteYears(Cause.Years, "Added {0}.", are.Years.Except(was.Years));
        NoteYears(Cause.Years, "Dropped {0}.", was.Years.Except(are.Years));
        NoteYears(
            Cause.Years,
            "Added the parity data of {0}.",
            are.ParityYears.Except(was.ParityYears).Intersect(was.Years)
        );
        NoteYears(
            Cause.Years,
            "Dropped the parity data of {0}.",
            was.ParityYears.Except(are.ParityYears).Intersect(are.Years)
        );
        if (was.EventYears is { } oldEvents && are.EventYears is { } newEvents)
        {
            NoteYears(Cause.Years, "Added the events or durations of {0}.", newEvents.Except(oldEvents));
            NoteYears(Cause.Years, "Dropped the events or durations of {0}.", oldEvents.Except(newEvents));
        }

        changes.ForEach(change => Note(Cause.Settings, change));
    }

    public string Code { get; }

    public List<CauseNote> Notes { get; } = [];

    /// <summary>
    /// The cause of each step. A step from or to a state that could not be computed falls to the remainder.
    /// </summary>
    public IReadOnlyList<Cause> Causes => _causes;

    /// <summary>Why a part of its revisions could not be split, if so.</summary>
    public string? Fault { get; private set; }

    /// <summary>Null for a published state, and for one that need not or cannot be computed.</summary>
    public RequestedCountry? State(int state) => _states[state];

    public void Lose(int state, string reason)
    {
        (_states[state], _causes[state - 1], _causes[state]) = (null, Cause.Method, Cause.Method);
        if (Fault is null)
        {
            Fault =
                "A step between the releases cannot be computed, so method also holds what could not be split. "
                + $"{reason}";
            Note(Cause.Method, Fault);
        }
    }

    private static Dictionary<string, string> Selections(ReleaseManifest release) =>
        release
            .Scope.Grid.Select(axis => KeyValuePair.Create($"sweep.{axis.Key}", Values.List(axis.Values)))
            .Append(
                KeyValuePair.Create("indicators", release.Scope.Indicators is { } names ? Values.List(names) : "all")
            )
            .ToDictionary();

    private void Note(Cause cause, string description) => Notes.Add(new(Code, cause, description));

    private void NoteYears(Cause cause, string sentence, IEnumerable<int> years)
    {
        if (YearRanges.Of(years) is { Length: > 0 } ranges)
        {
            Note(cause, sentence.Replace("{0}", ranges, StringComparison.Ordinal));
        }
    }
}
