using FertilityPipeline.Engine.Revisions;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// The years, indicators and methods that a job covers. They travel, and are keyed, with its settings.
/// </summary>
internal static class Selections
{
    private const string Years = "years";
    private const string Indicators = "indicators";
    private const string Methods = "methods";

    public static Settings ForYears(this Settings settings, IEnumerable<int> years) =>
        settings.With(Years, Values.List(years.Select(Values.Text)));

    /// <summary>Null selects all indicators.</summary>
    public static Settings ForIndicators(this Settings settings, IEnumerable<string>? names) =>
        settings.With(Indicators, names is null ? "all" : Values.List(names));

    public static Settings ForMethods(this Settings settings, IEnumerable<string> methods) =>
        settings.With(Methods, Values.List(methods));

    /// <summary>For a job that completes cohorts. To name base years is to ask for every method in them.</summary>
    public static Settings WithRivalsOf(this Settings settings, Settings all) =>
        settings.With(
            Setting.RivalBaseYears.Key,
            all[Setting.BaseYears] == "all" ? all[Setting.RivalBaseYears] : "all"
        );

    public static bool WantsRivalsInEveryYear(this Settings settings) => settings[Setting.RivalBaseYears] == "all";

    /// <summary>For a job whose measures look at other years than their own.</summary>
    public static Settings WithBreaksOf(this Settings settings, Settings all) =>
        settings.With(Settings.BreaksKey, all[Settings.BreaksKey]);

    /// <summary>Adds settings that belong to no step, because one stage alone reads them.</summary>
    public static Settings WithOwn(this Settings settings, Settings all, params Setting[] own) =>
        settings.With(own.Select(setting => KeyValuePair.Create(setting.Key, all[setting])));

    public static int[] SelectedYears(this Settings settings) => settings.Integers(Years);

    public static string[]? SelectedIndicators(this Settings settings) =>
        settings[Indicators] == "all" ? null : Values.Items(settings[Indicators]);

    public static string[] SelectedMethods(this Settings settings) => Values.Items(settings[Methods]);

    /// <summary>Whether the job covers some years only.</summary>
    public static bool SelectsYears(this Settings settings) => settings.All.ContainsKey(Years);
}
