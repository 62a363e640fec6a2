using System.Globalization;
using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

internal static class TextEncodings
{
    /// <summary>Throws on other bytes, which is how a code page shows itself.</summary>
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: true,
        throwOnInvalidBytes: true
    );

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Of(InputFile file) => file.Mapping.Encoding ?? StrictUtf8;

    /// <summary>A byte order mark outranks what the source was told.</summary>
    public static StreamReader Decode(Stream bytes, InputFile file) =>
        new(bytes, Of(file), detectEncodingFromByteOrderMarks: true, bufferSize: 16 * 1024);

    /// <summary>
    /// By a name such as windows-1251, cp949 or shift_jis, or by a code page's number. Null if there is none such.
    /// </summary>
    public static Encoding? Named(string name) =>
        name.Trim().ToLowerInvariant() switch
        {
            "utf-8" or "utf8" => Encoding.UTF8,
            "utf-16" or "utf-16le" => Encoding.Unicode,
            "utf-16be" => Encoding.BigEndianUnicode,
            "latin1" or "latin-1" or "iso-8859-1" => Windows1252,
            var other => CodePagesEncodingProvider.Instance.GetEncoding(other) ?? Numbered(other),
        };

    private static Encoding? Numbered(string name)
    {
        var digits = name.Replace("windows-", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal);
        return ushort.TryParse(digits, CultureInfo.InvariantCulture, out var page) && page > 0
            ? CodePagesEncodingProvider.Instance.GetEncoding(page)
            : null;
    }
}
