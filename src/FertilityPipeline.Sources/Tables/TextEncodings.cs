using System.Globalization;
using System.Text;

namespace FertilityPipeline.Sources.Tables;

internal static class TextEncodings
{
    /// <summary>Throws on other bytes, which is how a code page shows itself.</summary>
    public static Encoding StrictUtf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>By a name such as windows-1251, cp949 or shift_jis, or by a code page's number. Null if there is none such.</summary>
    public static Encoding? Named(string name)
    {
        var key = name.Trim().ToLowerInvariant();
        var pages = CodePagesEncodingProvider.Instance;
        return key is "utf-8" or "utf8" ? Encoding.UTF8 : key is "utf-16" ? Encoding.Unicode : key is "latin1" or "latin-1" or "iso-8859-1" ? Windows1252
            : pages.GetEncoding(key) ?? (ushort.TryParse(key.Replace("windows-", "", StringComparison.Ordinal).Replace("cp", "", StringComparison.Ordinal), CultureInfo.InvariantCulture, out var page) && page > 0 ? pages.GetEncoding(page) : null);
    }

    /// <summary>A byte order mark outranks what the source was told.</summary>
    public static Encoding Detect(ReadOnlySpan<byte> start, Encoding? told) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] when told is not null => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => told ?? StrictUtf8,
    };
}
