using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// Canonical values by key. A job is given only the settings that its key covers, and asking for any other throws:
/// so no result can depend on a setting that is missing from its key.
/// </summary>
internal sealed class Settings(IReadOnlyDictionary<string, string> values)
{
    public const string BreaksKey = "breaks";
    public const string BreakReasonPrefix = "break_reasons.";

    public static Settings None { get; } = new(new Dictionary<string, string>());

    public static Settings Default { get; } =
        None.With(Setting.All.Select(setting => KeyValuePair.Create(setting.Key, setting.Default)))
            .With(BreaksKey, "[]");

    public IReadOnlyDictionary<string, string> All => values;

    /// <summary>The same values with their types, for the methods.</summary>
    public IAnalysisOptions Options => field ??= new TypedSettings(this);

    public string this[Setting setting] => values[setting.Key];

    public string this[string key] => values[key];

    public int[] Integers(string key) => [.. Values.Items(values[key]).Select(item => Values.Integer(item))];

    public int Integer(Setting setting) => Values.Integer(this[setting]);

    /// <summary>Null for <c>auto</c>.</summary>
    public int? Year(Setting setting) => this[setting] == Setting.Auto ? null : Integer(setting);

    /// <summary>
    /// Where parity data end before the births do, both ends count as the last year, so that every method has one.
    /// </summary>
    public IReadOnlyList<int> BaseYearsOf(StoredObservations observations)
    {
        var years = observations.Years.Where(year => !(year > observations.LastRatedYear));
        return this[Setting.BaseYears] switch
        {
            "all" => [.. years],
            "last" => [.. observations.ParityYears.TakeLast(1).Union(years.TakeLast(1))],
            _ => [.. years.Intersect(Integers(Setting.BaseYears.Key))],
        };
    }

    public Settings With(string key, string value) => With([KeyValuePair.Create(key, value)]);

    public Settings With(IEnumerable<KeyValuePair<string, string>> changes)
    {
        var changed = new SortedDictionary<string, string>(
            values as IDictionary<string, string> ?? values.ToDictionary(),
            StringComparer.Ordinal
        );
        foreach (var (key, value) in changes)
        {
            changed[key] = value;
        }

        return new Settings(changed);
    }

    /// <summary>The settings that some steps read.</summary>
    public Settings Of(Step steps) => None.With(values.Where(pair => (StepOf(pair.Key) & steps) != 0));

    /// <summary>Refuses values that are each valid but do not fit together.</summary>
    public void CheckTogether()
    {
        if (!Options.Tempo.HasWindows)
        {
            throw new RefusedInputException(
                $"{Setting.MaxAge.Key} is {this[Setting.MaxAge]}, "
                    + $"and must be above every age in {Setting.MinAges.Key} {this[Setting.MinAges]}."
            );
        }
    }

    private static Step StepOf(string key) =>
        key == BreaksKey ? Step.Tempo
        : key == PopulationKeys.Parent || Declarations.IsOne(key.Split('.')[0]) ? Step.Orders
        : Setting.Find(key)?.Step ?? Step.None;
}
