namespace FertilityPipeline.Engine.Populations;

/// <summary>
/// The English names of the codes of ISO 3166, HFD, HMD and Eurostat. A line of <c>names.txt</c> has codes, their name,
/// and other names by which they may be asked for.
/// </summary>
internal static class BuiltInNames
{
    public static IReadOnlyDictionary<string, string[]> ByCode { get; } = Load();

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
