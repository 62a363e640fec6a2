using System.Text.Json.Serialization;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Reporting;

/// <summary>A population as the pages know it. What is null or false is not written.</summary>
internal sealed record Place(string Code, string Name)
{
    /// <summary>In the names of its files.</summary>
    public string Id { get; init; } = SiteFiles.IdOf(Code);

    public string? Parent { get; init; }

    public IReadOnlyList<string>? Members { get; init; }

    /// <summary><c>stale</c> or <c>failed</c>.</summary>
    public string? Status { get; init; }

    /// <summary>Where it differs from the release's.</summary>
    public string? Setting { get; init; }

    /// <summary>Of its intervals, where it differs from the release's.</summary>
    public double? Level { get; init; }

    /// <summary>Whose deaths its figures of mortality are.</summary>
    public string? Deaths { get; init; }

    /// <summary>Whether births were counted in birth histories, and so may be those of a sample.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFromHistories { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Warnings { get; init; }

    /// <summary>Why a page has nothing on it.</summary>
    public string? Absence { get; init; }

    /// <summary>Those that failed too. Where two have one name, each has its code beside it.</summary>
    public static List<Place> AllOf(ReleaseManifest release, ArtifactStore store)
    {
        var entries = PopulationList.Of(release).Entries.OrderBy(entry => entry.Code, StringComparer.Ordinal).ToList();
        var namesakes = entries.ToLookup(entry => entry.Name);
        var countries = release.Countries.ToDictionary(country => country.Code);
        Place Of(PopulationEntry entry)
        {
            var isAmbiguous = namesakes[entry.Name].Count() > 1 && entry.Name != entry.Code;
            var place = new Place(entry.Code, isAmbiguous ? $"{entry.Name} ({entry.Code})" : entry.Name)
            {
                Parent = entry.Parent,
                Members = entry.Members.Count > 0 ? entry.Members : null,
            };
            return countries.TryGetValue(entry.Code, out var country)
                ? place.WithSettings(country, release.Scope).WithLifeCourse(country, release.Scope, store)
                : place with
                {
                    Status = "failed",
                };
        }

        return entries.ConvertAll(Of);
    }

    /// <summary>A year whose source states no sex is used under any <c>mortality.sex</c>.</summary>
    private static string? WhoseDeaths(List<ObservedEvents> events, Sex wanted)
    {
        var sexesByYear = events
            .Where(each => each.Event == ObservedEvents.Death && (each.Sex == wanted || each.Sex == Sex.Any))
            .GroupBy(each => (each.Year, each.Quantity), (_, rivals) => rivals.Max(each => each.Sex))
            .ToHashSet();
        var stated = wanted switch
        {
            Sex.Female => "women",
            Sex.Male => "men",
            _ => "both sexes",
        };
        return (sexesByYear.Contains(wanted), sexesByYear.Contains(Sex.Any)) switch
        {
            (true, false) => stated,
            (true, true) => $"{stated}, or sex not stated",
            (false, true) => "sex not stated",
            _ => null,
        };
    }

    private Place WithSettings(ReleaseCountry country, ReleaseScope scope)
    {
        var own = new Settings(StoredRequest.Completed(country.Settings));
        var common = new Settings(StoredRequest.Completed(scope.Settings));
        var main = SettingText.Main(own, scope.Grid);
        return this with
        {
            Status = country.IsStale ? "stale" : null,
            Setting = main == SettingText.Main(common, scope.Grid) ? null : main,
            Level = own.Options.IntervalLevel == common.Options.IntervalLevel ? null : own.Options.IntervalLevel,
        };
    }

    private Place WithLifeCourse(ReleaseCountry country, ReleaseScope scope, ArtifactStore store)
    {
        if (country.Observations.EventYears is null)
        {
            return this;
        }

        try
        {
            var observed = ObservationArtifact.Read(Code, country.Observations.Address, store).LifeCourse;
            var wanted = new Settings(StoredRequest.Completed(country.Settings)).Options.MortalitySex;
            var sexVaries = scope.Grid.Any(axis => axis.Key == Engine.Configuration.Setting.MortalitySex.Key);
            return this with
            {
                Deaths = sexVaries ? "sex varies with the setting" : WhoseDeaths(observed.Events, wanted),
                IsFromHistories = observed.HistoryYears.Count > 0,
            };
        }
        catch (DamagedArtifactException)
        {
            throw new DamagedReleaseException(
                $"The stored observations of {Code} are missing or damaged. Repeat the run to make them again."
            );
        }
    }
}
