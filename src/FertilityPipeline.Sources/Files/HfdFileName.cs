namespace FertilityPipeline.Sources.Files;

/// <summary>
/// A name such as DEUTEbirthsRRbo.txt: a country's code, unless the file is pooled, and what it holds.
/// </summary>
internal sealed record HfdFileName(string? Country, string Content)
{
    private static readonly string[] Read =
    [
        "birthsRR",
        "birthsRRbo",
        "exposRR",
        "exposRRpa",
        "asfrRR",
        "asfrRRbo",
        "mi",
    ];
    private static readonly string[] CensusBased = ["mic", "exposRRpac"];

    public bool IsRead => Read.Contains(Content, StringComparer.OrdinalIgnoreCase) || IsOtherShapeContent(Content);

    /// <summary>These have the columns of mi and exposRRpa, but other values.</summary>
    public bool IsCensusBased => CensusBased.Contains(Content);

    /// <summary>
    /// Takes a suffix such as " (1)" too. Only capitals make a code, so that old_birthsRR.txt names no country.
    /// </summary>
    public static HfdFileName? Parse(string name)
    {
        var codeLength = name.TakeWhile(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c == '_').Count();
        var content = string.Concat(name.Skip(codeLength).TakeWhile(char.IsAsciiLetter));
        var code = name[..codeLength].TrimEnd('_');
        var parsed = new HfdFileName(code.Length >= 2 && char.IsAsciiLetter(code[0]) ? code : null, content);
        return parsed.IsRead || parsed.IsCensusBased || content == "pft" ? parsed : null;
    }

    private static bool IsOtherShapeContent(string content)
    {
        var name = content.EndsWith("bo", StringComparison.Ordinal) ? content[..^2] : content;
        return name.Length > 2 && name[..^2] is "births" or "expos" or "asfr" && name[^2..] is "TR" or "VV" or "VH";
    }
}
