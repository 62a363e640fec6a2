using System.Runtime.CompilerServices;
using System.Text;
using ADRaffy.ENSNormalize;

namespace FertilityPipeline.Sources;

/// <summary>A cell's text, as it is compared and as it is shown.</summary>
internal static class CellText
{
    /// <summary>Unicode's spaces, the zero-width space, the byte order mark and the end-of-file mark of DOS.</summary>
    public const string Padding =
        " \t\n\v\f\r\u0085\u00A0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200A"
        + "\u2028\u2029\u202F\u205F\u3000\u200B\uFEFF\u001A";

    /// <summary>Drops padding, and the quotes that it kept a parser from seeing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (IsPlain(cell[0]) && IsPlain(cell[^1])) ? cell : TrimPadded(cell);

    /// <summary>
    /// With each accented letter as one character (Unicode's form C), as all names are kept and compared. The runtime's
    /// own <c>Normalize</c> does nothing without the system's ICU library, which the command does not need.
    /// </summary>
    public static string Composed(string text) => Ascii.IsValid(text) ? text : ENSNormalize.NF.NFC(text);

    /// <summary>In lower case, whatever the locale was that changed the case.</summary>
    public static string Name(ReadOnlySpan<char> cell) =>
        Composed(Trim(cell).ToString()).Replace('İ', 'i').Replace('ı', 'i').ToLowerInvariant();

    /// <summary>A cell as a message may show it: short, and harmless to a terminal.</summary>
    public static string Quote(ReadOnlySpan<char> cell)
    {
        const int Longest = 40;
        var shown = cell.Length > Longest ? $"{cell[..Longest]}…" : cell.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
    }

    /// <summary>ASCII that is neither padding nor a quote, as at the ends of nearly every cell.</summary>
    private static bool IsPlain(char character) => character is > '"' and <= '~';

    private static ReadOnlySpan<char> TrimPadded(ReadOnlySpan<char> cell)
    {
        var trimmed = cell.Trim(Padding);
        return trimmed is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner.Trim() : trimmed;
    }
}
