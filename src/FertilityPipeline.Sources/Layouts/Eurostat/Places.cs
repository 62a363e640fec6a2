using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>A workbook names the countries that other downloads give by code, and the two must meet.</summary>
internal static partial class Places
{
    private static readonly Dictionary<string, string> Codes = Load();

    /// <returns>Null for an aggregate, such as the EU. A name that is not listed stays as it is.</returns>
    public static string? CodeOf(string label) =>
        Aggregate().IsMatch(label) ? null : Codes.GetValueOrDefault(TableMapping.Key(label).TrimEnd('*'), label);

    private static Dictionary<string, string> Load()
    {
        using var reader = new StreamReader(typeof(Places).Assembly.GetManifestResourceStream("places.txt")!);
        return reader
            .ReadToEnd()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split('|'))
            .SelectMany(names => names.Skip(1).Select(name => (TableMapping.Key(name), names[0])))
            .ToDictionary();
    }

    [GeneratedRegex(
        "^((EU|EA|EEA)([0-9_].*)?$|EFTA$|Euro area|European )",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Aggregate();
}
