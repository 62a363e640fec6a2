using System.Globalization;
using System.Runtime.CompilerServices;

namespace FertilityPipeline.Sources.Cells;

/// <summary>A number as a file prints it, with either decimal mark and no thousands separators.</summary>
/// <param name="Value">The number, with its mark taken as decimal.</param>
/// <param name="Decimals">The decimal places printed, which tell how it was rounded.</param>
/// <param name="Mark">A point, a comma, or NUL for none.</param>
/// <param name="CouldBeThousands">Whether it looks like 1.234 or 1,234.</param>
internal readonly record struct PrintedNumber(double Value, int Decimals, char Mark, bool CouldBeThousands)
{
    /// <summary>Up to here, digits and power of ten are exact doubles, so their quotient is correctly rounded.</summary>
    private const int ExactDigits = 15;

    private const int LongestText = 400;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, out PrintedNumber number)
    {
        number = default;
        var negative = text is ['-' or '−', ..];
        if (negative || text is ['+', ..])
        {
            text = text[1..];
        }

        long digits = 0;
        int markAt = -1, end = 0;
        for (; end < text.Length; end++)
        {
            var c = text[end];
            if (char.IsAsciiDigit(c))
            {
                digits = unchecked((digits * 10) + (c - '0'));
            }
            else if (c is '.' or ',' && markAt < 0)
            {
                markAt = end;
            }
            else
            {
                break;
            }
        }

        var digitCount = markAt < 0 ? end : end - 1;
        var decimals = markAt < 0 ? 0 : end - markAt - 1;
        var couldBeThousands = end == text.Length && decimals == 3 && markAt is >= 1 and <= 3 && text[0] != '0';
        double value;
        if (digitCount == 0)
        {
            return false;
        }

        if (end == text.Length && digitCount <= ExactDigits)
        {
            value = digits / PowersOfTen[decimals];
        }
        else if (!TryParseLong(text, end, out value, ref decimals))
        {
            return false;
        }

        number = new PrintedNumber(negative && value != 0 ? -value : value, decimals, markAt < 0 ? '\0' : text[markAt], couldBeThousands);
        return true;
    }

    /// <summary>Also takes 25.0, which is how a data frame saves a whole number in a column with a blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParseWhole(ReadOnlySpan<char> text, out int whole)
    {
        var digits = 0;
        for (whole = 0; digits < text.Length && digits < 9 && char.IsAsciiDigit(text[digits]); digits++)
        {
            whole = (whole * 10) + (text[digits] - '0');
        }

        return (digits > 0 && digits == text.Length) || TryParseWholeFraction(text, out whole);
    }

    private static bool TryParseWholeFraction(ReadOnlySpan<char> text, out int whole)
    {
        var isWhole = TryParse(text, out var number) && char.IsAsciiDigit(text[0]) && !number.CouldBeThousands && number.Value <= int.MaxValue && double.IsInteger(number.Value);
        whole = isWhole ? (int)number.Value : 0;
        return isWhole;
    }

    private static bool TryParseLong(ReadOnlySpan<char> text, int exponentAt, out double value, ref int decimals)
    {
        value = 0;
        short exponent = 0;
        if (text.Length > LongestText || text.Contains('\0')
            || (exponentAt < text.Length && !(text[exponentAt] is 'e' or 'E' && short.TryParse(text[(exponentAt + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent))))
        {
            return false;
        }

        Span<char> pointed = stackalloc char[text.Length];
        text.Replace(pointed, ',', '.');
        decimals = Math.Max(0, decimals - exponent);
        return double.TryParse(pointed, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value);
    }
}
