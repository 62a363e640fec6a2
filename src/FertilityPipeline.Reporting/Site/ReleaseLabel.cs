using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Reporting;

/// <summary>What every page and download says of its release.</summary>
internal sealed record ReleaseLabel(string Id, IReadOnlyList<string> Names, string Kind, string Created, string Program)
{
    public required IReadOnlyList<Credit> Sources { get; init; }

    public bool IsSimulated => Sources.Contains(Credit.Simulated);

    /// <summary>Whether it, or a side of a diff, has never been current.</summary>
    public bool IsUnpublished { get; init; }

    /// <summary>Whether it is a sweep or a backtest of other observations than the run beside it has.</summary>
    public bool IsOfOtherData { get; init; }

    /// <summary>Of its intervals.</summary>
    public double Level { get; init; }

    /// <summary>See <see cref="SettingText.Main"/>.</summary>
    public required string Setting { get; init; }

    /// <summary>For a diff, the old release and the new.</summary>
    public required IReadOnlyList<Side> Compares { get; init; }

    public static List<ReleaseLabel> Of(ReleaseStore store, IReadOnlyList<ReleaseManifest> releases)
    {
        var names = store.Names.All.ToLookup(name => name.Value, name => name.Key);
        var published = ShownReleases.Published(store);
        var observationsOfRun = releases
            .Where(release => release.Kind == ReleaseStore.RunKind)
            .SelectMany(run => run.Countries)
            .ToDictionary(country => country.Code, country => country.Observations.Address);
        bool Differs(ReleaseCountry country) =>
            observationsOfRun.TryGetValue(country.Code, out var address) && address != country.Observations.Address;

        ReleaseLabel LabelOf(ReleaseManifest release)
        {
            var notes = ReleaseNotes.Of(release);
            var settings = new Settings(StoredRequest.Completed(release.Scope.Settings));
            return new(release.Id, [.. names[release.Id]], release.Kind, notes.Created, notes.Program)
            {
                Sources = notes.Sources,
                IsUnpublished = !published.IsSupersetOf(release.Compares ?? [release.Id]),
                IsOfOtherData = release.Compares is null && release.Countries.Any(Differs),
                Level = settings.Options.IntervalLevel,
                Setting = SettingText.Main(settings, release.Scope.Grid),
                Compares = [.. (release.Compares ?? []).Select(id => new Side(id, [.. names[id]]))],
            };
        }

        return [.. releases.Select(LabelOf)];
    }

    internal sealed record Side(string Id, IReadOnlyList<string> Names);
}
