using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;

namespace FertilityPipeline.Reporting;

/// <summary>The definitions that every page uses, and the settings, which only Notes loads.</summary>
internal static class NotesPage
{
    /// <summary>Before any page's data, so that menus list the indicators in the catalogue's order.</summary>
    public static void WriteDefinitions(IReadOnlyList<ReleaseManifest> releases, SiteFiles site)
    {
        foreach (var term in Glossary.Indicators)
        {
            site.Define(term.Table, term.Name);
        }

        var scenarios = releases
            .SelectMany(release => release.Countries)
            .SelectMany(country => new Settings(country.Settings).Options.Scenarios)
            .DistinctBy(scenario => scenario.Name);
        var methods = ProjectionMethods.With(scenarios);
        var older = releases.Where(HasFirstBest).Select(release => release.Id).ToList();
        string MeaningOf(string method, string definition) =>
            method == BestEstimate.Key && older.Count > 0
                ? $"In release {string.Join(" and ", older)}, which an earlier version made, it is the method now "
                    + $"called the damped trend. Since then: {definition}"
                : definition;
        site.Append(
            "site",
            "methods",
            methods.Select(each => new Definition(each.Name, each.Label, MeaningOf(each.Name, each.Definition)))
        );
        site.Append("site", "flags", FlagText.Meanings.Select(flag => new Definition(flag.Key, null, flag.Value)));
    }

    public static void WriteSettings(IReadOnlyList<ReleaseManifest> releases, SiteFiles site) =>
        site.Append("notes", "settings", releases.Where(release => release.Compares is null).SelectMany(SettingsOf));

    /// <summary>Whether its <c>best</c> is the first release's, by the versions of the stages then.</summary>
    private static bool HasFirstBest(ReleaseManifest release) =>
        release.StageVersions?.Any(stage => (stage.Key, stage.Value) is ("project", <= 4) or ("hindcast", <= 1))
        == true;

    /// <summary>Declarations are left to their population's page, and names and parents are shown as such.</summary>
    private static IEnumerable<ShownSetting> SettingsOf(ReleaseManifest release)
    {
        static bool IsShown(string key) =>
            key != Setting.YearsPerJob.Key && !Declared.HasKey(key) && !PopulationKeys.IsOne(key);

        var common = release.Scope.Settings;
        var axes = release.Scope.Grid.ToDictionary(axis => axis.Key, SettingText.Of);
        var names = PopulationList.Of(release);
        var ofAll = common
            .Keys.Union(axes.Keys)
            .Order(StringComparer.Ordinal)
            .Select(key => new ShownSetting(release.Id, key, axes.GetValueOrDefault(key) ?? common[key], null));
        var ofSome =
            from country in release.Countries
            from own in country.Settings
            where own.Value != common.GetValueOrDefault(own.Key) && !axes.ContainsKey(own.Key)
            select new ShownSetting(release.Id, own.Key, own.Value, names.NameOf(country.Code));
        return ofAll.Concat(ofSome).Where(setting => IsShown(setting.Key));
    }

    private sealed record Definition(string Name, string? Label, string Meaning);

    private sealed record ShownSetting(string Release, string Key, string Value, string? Population)
    {
        public string? Meaning => SettingText.MeaningOf(Key);
    }
}
