namespace FertilityPipeline.Sources;

internal enum DateStyle
{
    /// <summary>1976-05-15, 1976-05 or 15.05.1976.</summary>
    Iso,

    /// <summary>1 is January 1900.</summary>
    MonthCodes,
    DayFirst,
    MonthFirst,
}

/// <summary>How a file of birth histories differs from our own layout.</summary>
/// <param name="Columns">
/// The file's names for ours. Those of <c>child_born</c> may be several, and may hold * and ?.
/// </param>
/// <param name="Dates">How it writes dates.</param>
/// <param name="Missing">What stands for no birth or no union, beside the usual marks.</param>
internal sealed record HistoryMapping(
    IReadOnlyDictionary<string, IReadOnlyList<string>> Columns,
    DateStyle Dates,
    IReadOnlyList<string> Missing
)
{
    public static IReadOnlyList<string> Names { get; } =
    ["country", "woman", "born", "observed_until", "child_born", "weight", "first_union", "cluster", "stratum"];

    public static HistoryMapping None { get; } =
        new(new Dictionary<string, IReadOnlyList<string>>(), DateStyle.Iso, []);
}

/// <summary>The settings that act while a country's histories are counted.</summary>
internal sealed record HistoryRules(bool DropsImpossible = false, int OpenParity = 4)
{
    public int Draws { get; init; }

    public int Seed { get; init; }

    public int PoolYears { get; init; } = 1;
}
