namespace FertilityPipeline.Engine.Populations;

/// <summary>
/// The English names of the codes of ISO 3166, HFD, HMD and Eurostat. A line of <c>names.txt</c> has codes, their name,
/// and other names by which they may be asked for.
/// </summary>
internal static class BuiltInNames
{
    /// <summary>Before a code of the Demographic and Health Surveys that is not ISO's for the same country.</summary>
    private const string Dhs = "DHS:";

    public static IReadOnlyDictionary<string, string[]> ByCode { get; } = Load();

    /// <summary>Each name with each code that a source may have for it.</summary>
    public static IEnumerable<(string Code, string Name)> All =>
        ByCode.SelectMany(
            country => country.Value,
            (country, name) => (country.Key.Replace(Dhs, "", StringComparison.Ordinal), name)
        );

    /// <summary>Null where DHS follows ISO.</summary>
    public static string? OfDhs(string code) => ByCode.GetValueOrDefault(Dhs + code)?[0];

    private static Dictionary<string, string[]> Load()
    {
        using var reader = new StreamReader(typeof(BuiltInNames).Assembly.GetManifestResourceStream("names.txt")!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('|'))
            .SelectMany(line => line[0].Split(' '), (line, code) => (code, line[1..]))
            .ToDictionary();
    }
}
