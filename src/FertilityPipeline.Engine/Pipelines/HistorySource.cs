using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Reads the keys of a source that maps birth histories.</summary>
internal static class HistorySource
{
    private const string Group = "group";

    /// <summary>
    /// Null unless the source says how its dates are written, or maps a column that only histories have.
    /// </summary>
    public static HistoryMapping? Read(Dictionary<string, YamlValue> fields)
    {
        var (columns, dates) = (fields.GetValueOrDefault("columns"), fields.GetValueOrDefault("dates"));
        if (
            dates is null
            && columns?.Entries.Any(entry =>
                entry.Name is not ("country" or "weight") && HistoryMapping.Names.Contains(entry.Name)
            ) != true
        )
        {
            return null;
        }

        return new HistoryMapping(
            (columns?.Fields([.. HistoryMapping.Names, Group]) ?? [])
                .Where(pair => pair.Key != Group)
                .ToDictionary(
                    pair => pair.Key,
                    IReadOnlyList<string> (pair) => pair.Value.IsList ? Texts(pair.Value) : [pair.Value.Text]
                ),
            dates?.Parse(text => Values.Choice(text, "iso", "month_codes", "day_first", "month_first")) switch
            {
                "month_codes" => DateStyle.MonthCodes,
                "day_first" => DateStyle.DayFirst,
                "month_first" => DateStyle.MonthFirst,
                _ => DateStyle.Iso,
            },
            fields.TryGetValue("missing", out var missing) ? Texts(missing) : []
        );
    }

    /// <summary>What the keys of such a source say beside its histories' own columns and marks.</summary>
    public static TableMapping TableOf(Dictionary<string, YamlValue> fields) =>
        MappingEntry.Read(fields.Where(field => field.Key is not ("columns" or "missing")).ToDictionary()) with
        {
            Columns = (fields.GetValueOrDefault("columns")?.Entries ?? [])
                .Where(column => column.Name == Group)
                .ToDictionary(column => column.Name, column => column.Text),
        };

    /// <summary>Histories hold every parity, so they can give a higher open one than their default.</summary>
    public static HistoryRules RulesOf(Settings settings)
    {
        var rules = new HistoryRules(DropsImpossible: settings[Setting.ImpossibleHistories] == "drop");
        return settings.Options.OpenParity is { } wanted
            ? rules with
            {
                OpenParity = Math.Max(rules.OpenParity, wanted),
            }
            : rules;
    }

    private static string[] Texts(YamlValue list) => [.. list.Items.Select(item => item.Text)];
}
