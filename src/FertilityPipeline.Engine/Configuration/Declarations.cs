using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// What a pipeline file declares about the data, each with its reason: breaks, provisional years and corrections. They
/// are kept among the settings, so that they key the jobs and stand in the release's manifest.
/// </summary>
internal static class Declarations
{
    public const string ProvisionalKey = "provisional";
    public const string CorrectionsKey = "corrections";

    public static bool IsOne(string key) => key is Settings.BreaksKey or ProvisionalKey or CorrectionsKey;

    public static Dictionary<int, string> ProvisionalYears(Settings settings) =>
        settings
            .All.Where(pair => pair.Key.StartsWith(ProvisionalKey + ".", StringComparison.Ordinal))
            .ToDictionary(pair => Values.Integer(pair.Key.Split('.')[1]), pair => pair.Value);

    /// <summary>In the order in which they were written.</summary>
    public static IEnumerable<Correction> Corrections(Settings settings) =>
        settings
            .All.Where(pair => pair.Key.StartsWith(CorrectionsKey + ".", StringComparison.Ordinal))
            .GroupBy(pair => Values.Integer(pair.Key.Split('.')[1]))
            .OrderBy(fields => fields.Key)
            .Select(fields =>
                CorrectionFields.Parse(
                    fields.ToDictionary(pair => pair.Key.Split('.')[2], pair => pair.Value),
                    new Origin(CorrectionsKey)
                )
            );

    public static Band Years(string text) =>
        Values.YearRange(text) is ({ } from, { } to) && to - from < 300
            ? new Band(from, to)
            : throw new FormatException("a year, or a range such as 2023-2024");
}
