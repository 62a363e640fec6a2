namespace FertilityPipeline.Reporting;

/// <summary>
/// Whom a release's data come from. A file of no known publisher is credited by its name, without its folder.
/// </summary>
internal sealed record Credit(string Title, string? Publisher = null, string? Url = null, string? Licence = null)
{
    /// <summary>By the first word of a file's kind.</summary>
    private static readonly Dictionary<string, Credit> Publishers = new()
    {
        ["HFD"] = new(
            "Human Fertility Database",
            "Max Planck Institute for Demographic Research and Vienna Institute of Demography",
            "https://www.humanfertility.org",
            "CC BY 4.0"
        ),
        ["STFF"] = new(
            "Human Fertility Database, Short-Term Fertility Fluctuations",
            "Max Planck Institute for Demographic Research and Vienna Institute of Demography",
            "https://www.humanfertility.org",
            "CC BY 4.0"
        ),
        ["HFC"] = new(
            "Human Fertility Collection",
            "Max Planck Institute for Demographic Research and Vienna Institute of Demography",
            "https://www.fertilitydata.org"
        ),
        ["HMD"] = new(
            "Human Mortality Database",
            "Max Planck Institute for Demographic Research, University of California, "
                + "Berkeley, and French Institute for Demographic Studies",
            "https://www.mortality.org",
            "CC BY 4.0"
        ),
        ["Eurostat"] = new("Eurostat", Url: "https://ec.europa.eu/eurostat"),
        ["World"] = new(
            "World Population Prospects",
            "United Nations, Department of Economic and Social Affairs, Population Division",
            "https://population.un.org/wpp",
            "CC BY 3.0 IGO"
        ),
        ["CDC"] = new("CDC WONDER", "National Center for Health Statistics", "https://wonder.cdc.gov"),
    };

    public static Credit Simulated { get; } = new("Simulated countries, not real ones");

    public static List<Credit> Of(ReleaseManifest release) => [.. release.Files.Select(Of).Distinct()];

    /// <summary>The last part of a path that any system wrote.</summary>
    public static string NameOf(InputFile file) => file.Path[(file.Path.LastIndexOfAny(['/', '\\']) + 1)..];

    public override string ToString() => string.Join(". ", new[] { Title, Publisher, Url, Licence }.OfType<string>());

    private static Credit Of(InputFile file) =>
        file.Countries.Count > 0 && file.Countries.All(code => code.StartsWith("simulated-", StringComparison.Ordinal))
            ? Simulated
            : Publishers.GetValueOrDefault(file.Kind.Split(' ', ',', '\'')[0]) ?? new(NameOf(file));
}
