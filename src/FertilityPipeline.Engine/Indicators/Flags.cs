using System.Collections.Concurrent;
using System.Text.Json;

namespace FertilityPipeline.Engine;

/// <summary>Why a figure is null, or needs care. Flags pass on to all that is derived from it. Artifacts store the numbers.</summary>
[Flags]
internal enum Flag
{
    None = 0,
    Capped = 1,
    EndOfSeries = 2,
    ExtremeTempo = 4,
    ImplausibleScenario = 8,
    ImpossibleValue = 16,
    MissingData = 32,
    NoBirths = 64,
    NoParityData = 128,
    NotConverged = 256,
    OrderMismatch = 512,
    PartialHistory = 1024,
    ShortSeries = 2048,
    SparseData = 4096,
    Stale = 8192,
    NoAdjacentYear = 16384,
    UnseenAges = 32768,
    PartialYear = 65536,
    AgesSplit = 1 << 21,
    Break = 1 << 22,
    Corrected = 1 << 23,
    Estimated = 1 << 24,
    ExposureFromPopulation = 1 << 25,
    Implausible = 1 << 26,
    LexisConverted = 1 << 27,
    ParityRebuilt = 1 << 28,
    Provisional = 1 << 29,
    UnknownSpread = 1 << 30,
}

/// <summary>Flags as the tables hold them: <c>end_of_series;stale</c>.</summary>
internal static class FlagText
{
    private static readonly ConcurrentDictionary<Flag, string> Texts = new();

    private static readonly Dictionary<string, Flag> ByName = Enum.GetValues<Flag>()
        .Where(flag => flag != Flag.None)
        .ToDictionary(flag => JsonNamingPolicy.SnakeCaseLower.ConvertName(flag.ToString()));

    public static IEnumerable<string> Names => ByName.Keys;

    public static string ToText(this Flag flags) => flags == Flag.None
        ? ""
        : Texts.GetOrAdd(flags, all => string.Join(';', ByName.Where(pair => all.HasFlag(pair.Value)).Select(pair => pair.Key).Order(StringComparer.Ordinal)));

    public static Flag Parse(string text) =>
        text.Split(';', StringSplitOptions.RemoveEmptyEntries).Aggregate(Flag.None, (flags, name) => flags | ByName[name]);
}
