namespace FertilityPipeline.Engine;

/// <summary>
/// What a pipeline file declares about the data, each with its reason: breaks, provisional years and corrections. They are
/// kept among the settings, so that they key the jobs and stand in the release's manifest.
/// </summary>
internal static class Declarations
{
    public const string ProvisionalKey = "provisional";
    public const string CorrectionsKey = "corrections";

    public static bool IsOne(string key) => key is Settings.BreaksKey or ProvisionalKey or CorrectionsKey;

    public static int[] Breaks(Settings settings) => settings.All.ContainsKey(Settings.BreaksKey) ? settings.Integers(Settings.BreaksKey) : [];

    public static string? WhyProvisional(Settings settings, int year) => settings.All.GetValueOrDefault($"{ProvisionalKey}.{Values.Text(year)}");

    /// <summary>In the order in which they were written.</summary>
    public static IEnumerable<Correction> Corrections(Settings settings) => settings.All
        .Where(pair => pair.Key.StartsWith(CorrectionsKey + ".", StringComparison.Ordinal))
        .GroupBy(pair => Values.Integer(pair.Key.Split('.')[1]))
        .OrderBy(fields => fields.Key)
        .Select(fields => Correction.From(fields.ToDictionary(pair => pair.Key.Split('.')[2], pair => pair.Value), new Origin(CorrectionsKey)));

    /// <param name="entry">A list under one of the keys.</param>
    /// <param name="country">Null for all countries.</param>
    /// <param name="pipeline">Receives them.</param>
    public static void Read(YamlValue entry, string? country, Pipeline pipeline)
    {
        foreach (var (index, item) in entry.Items.Index())
        {
            if (entry.Name == CorrectionsKey)
            {
                ReadCorrection(item, index + 1, country ?? throw entry.Origin.Refuse("A correction belongs to one country. Put it under countries, below that country's code."), pipeline);
                continue;
            }

            var fields = item.IsMapping ? item.Fields("year", "reason") : [];
            if (fields.Count < 2 || string.IsNullOrWhiteSpace(fields["reason"].Text))
            {
                throw item.Origin.Refuse(entry.Name == ProvisionalKey
                    ? "A provisional year needs a year and a reason, as in {year: 2024, reason: Late registrations still to come}."
                    : "A break needs a year and a reason, as in {year: 1986, reason: New definition of birth order}.");
            }

            if (entry.Name == Settings.BreaksKey)
            {
                pipeline.AddBreak(country, fields["year"].Parse(Values.Year), fields["reason"].Text, item.Origin);
                continue;
            }

            var years = fields["year"].Parse(Years);
            for (var year = years.First; year <= years.Last; year++)
            {
                pipeline.Declare(country, $"{ProvisionalKey}.{Values.Text(year)}", fields["reason"].Text, item.Origin);
            }
        }
    }

    public static Band Years(string text) => Values.YearRange(text) is ({ } from, { } to) && to - from < 300
        ? new Band(from, to)
        : throw new FormatException("a year, or a range such as 2023-2024");

    private static void ReadCorrection(YamlValue item, int number, string country, Pipeline pipeline)
    {
        var fields = (item.IsMapping ? item.Fields([.. Correction.Keys]) : []).ToDictionary(field => field.Key, field => field.Value.Text);
        Correction.From(fields, item.Origin);
        foreach (var (key, text) in fields)
        {
            pipeline.Declare(country, $"{CorrectionsKey}.{Values.Text(number)}.{key}", text, item.Origin);
        }
    }
}
