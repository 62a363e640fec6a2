using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;

namespace FertilityPipeline.Demography.Figures;

/// <summary>Flags as the tables hold them: <c>end_of_series;stale</c>.</summary>
internal static class FlagText
{
    // Millions of rows share a few dozen sets of flags.
    private static readonly ConcurrentDictionary<Flag, string> Texts = new();
    private static readonly ConcurrentDictionary<string, Flag> Parsed = new();

    private static readonly Dictionary<string, Flag> ByName = Enum.GetValues<Flag>()
        .Where(flag => flag != Flag.None)
        .ToDictionary(flag => JsonNamingPolicy.SnakeCaseLower.ConvertName(flag.ToString()));

    public static IEnumerable<string> Names => ByName.Keys;

    /// <summary>What each flag means, in the order of their names.</summary>
    public static IReadOnlyDictionary<string, string> Meanings =>
        field ??= ByName
            .OrderBy(flag => flag.Key, StringComparer.Ordinal)
            .ToDictionary(
                flag => flag.Key,
                flag =>
                    typeof(Flag)
                        .GetField(flag.Value.ToString())!
                        .GetCustomAttribute<DescriptionAttribute>()!
                        .Description
            );

    public static string ToText(this Flag flags) => flags == Flag.None ? "" : Texts.GetOrAdd(flags, Join);

    public static Flag Parse(string text) => text.Length == 0 ? Flag.None : Parsed.GetOrAdd(text, Split);

    private static string Join(Flag flags) =>
        string.Join(
            ';',
            ByName.Where(pair => flags.HasFlag(pair.Value)).Select(pair => pair.Key).Order(StringComparer.Ordinal)
        );

    private static Flag Split(string text) =>
        text.Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Aggregate(Flag.None, (flags, name) => flags | ByName[name]);
}
