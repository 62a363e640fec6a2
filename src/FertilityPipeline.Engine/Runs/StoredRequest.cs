using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Runs;

/// <summary>Requests that are made from a stored release instead of from sources.</summary>
internal static class StoredRequest
{
    /// <summary>A setting that is younger than the release takes its default.</summary>
    public static IReadOnlyDictionary<string, string> Completed(IReadOnlyDictionary<string, string> settings) =>
        Settings.Default.With(settings).All;

    /// <summary>The request that gives the release again, with its stale and failed countries.</summary>
    public static RunRequest Of(ReleaseManifest release)
    {
        var countries = release.Countries.ToDictionary(country => country.Code);
        var problems = release.Failures.ToDictionary(failure => failure.Country, failure => failure.Messages);
        return For(
            release,
            countries
                .Keys.Union(problems.Keys)
                .Order(StringComparer.Ordinal)
                .Select(code => new RequestedCountry(
                    code,
                    Completed(countries.GetValueOrDefault(code)?.Settings ?? release.Scope.Settings),
                    countries.GetValueOrDefault(code)?.Observations,
                    null,
                    problems.GetValueOrDefault(code) ?? []
                ))
        );
    }

    /// <summary>These countries, with the release's kind, indicators and grid.</summary>
    public static RunRequest For(ReleaseManifest release, IEnumerable<RequestedCountry> countries) =>
        new(
            release.Kind,
            release.Scope with
            {
                Settings = Completed(release.Scope.Settings),
            },
            release.Files,
            [.. countries],
            PublishesToPostgres: false
        );

    /// <summary>Each as <c>key: old → new</c>.</summary>
    public static IEnumerable<string> Changes(
        IReadOnlyDictionary<string, string> old,
        IReadOnlyDictionary<string, string> now
    ) =>
        old
            .Keys.Union(now.Keys)
            .Where(key => key != Setting.YearsPerJob.Key && old.GetValueOrDefault(key) != now.GetValueOrDefault(key))
            .Order(StringComparer.Ordinal)
            .Select(key => $"{key}: {old.GetValueOrDefault(key, "none")} → {now.GetValueOrDefault(key, "none")}");

    /// <summary>The stages whose versions differ, as far as both releases recorded them.</summary>
    public static Dictionary<string, string> MethodChanges(ReleaseManifest old, ReleaseManifest now) =>
        (now.StageVersions ?? new Dictionary<string, int>())
            .Where(stage =>
                old.StageVersions?.GetValueOrDefault(stage.Key, stage.Value) is { } before && before != stage.Value
            )
            .ToDictionary(
                stage => stage.Key,
                stage =>
                    Invariant(
                        $"the stage {stage.Key} went from version {old.StageVersions![stage.Key]} to {stage.Value}"
                    )
            );
}
