using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Reporting;

/// <summary>What a reader needs to know of a release. It holds no path, because it is meant to be published.</summary>
internal sealed record ReleaseNotes(
    string Id,
    string Kind,
    string Created,
    string Program,
    bool IsSimulated,
    IReadOnlyList<Credit> Sources,
    IReadOnlyDictionary<string, string> Settings
)
{
    /// <summary>For a diff, the old release and the new.</summary>
    public IReadOnlyList<string>? Compares { get; init; }

    /// <summary>A country's own settings stand under <c>countries.CODE.</c>, as in a pipeline file.</summary>
    public static ReleaseNotes Of(ReleaseManifest release)
    {
        var settings = release
            .Scope.Settings.Where(pair => pair.Key != Setting.YearsPerJob.Key)
            .OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .ToDictionary();
        foreach (var country in release.Countries)
        {
            foreach (
                var (key, value) in country.Settings.Where(pair =>
                    pair.Key != Setting.YearsPerJob.Key && pair.Value != settings.GetValueOrDefault(pair.Key)
                )
            )
            {
                settings[$"countries.{country.Code}.{key}"] = value;
            }
        }

        foreach (var axis in release.Scope.Grid)
        {
            settings[axis.Key] = SettingText.Of(axis);
        }

        var sources = Credit.Of(release);
        return new(
            release.Id,
            release.Kind,
            Invariant($"{release.Created.UtcDateTime:yyyy-MM-dd}"),
            $"fertility {release.ProgramVersion}",
            sources.Contains(Credit.Simulated),
            sources,
            settings
        )
        {
            Compares = release.Compares,
        };
    }
}
