using System.Globalization;
using csFastFloat;

namespace FertilityPipeline.Sources.Cells;

/// <summary>A number as a file prints it, with either decimal mark and no thousands separators.</summary>
/// <param name="Value">The number, with its mark taken as decimal.</param>
/// <param name="Decimals">The decimal places printed, which tell how it was rounded.</param>
/// <param name="Mark">A point, a comma, or <see cref="NoMark"/>.</param>
/// <param name="CouldBeThousands">Whether it looks like 1.234 or 1,234.</param>
internal readonly record struct PrintedNumber(double Value, int Decimals, char Mark, bool CouldBeThousands)
{
    public const char NoMark = '\0';

    private const int LongestText = 400;

    public static bool TryParse(ReadOnlySpan<char> text, out PrintedNumber number)
    {
        number = default;
        var isNegative = text is ['-' or '−', ..];
        var digits = isNegative || text is ['+', ..] ? text[1..] : text;

        // The parser would also take NaN, Infinity, spaces and a second sign.
        if (digits.Length is 0 or > LongestText || !IsDigitOrMark(digits[0]) || !IsDigitOrMark(digits[^1]))
        {
            return false;
        }

        var markAt = digits.IndexOfAny('.', ',');
        var mark = markAt < 0 ? NoMark : digits[markAt];
        var isNumber = FastDoubleParser.TryParseDouble(
            digits,
            out var length,
            out var value,
            NumberStyles.Float,
            mark == ',' ? ',' : '.'
        );
        if (!isNumber || length < digits.Length || DecimalsIn(digits) is not { } decimals)
        {
            return false;
        }

        var couldBeThousands =
            markAt is >= 1 and <= 3 && digits[0] != '0' && digits.Length == markAt + 4 && !digits.ContainsAny('e', 'E');
        number = new PrintedNumber(isNegative && value != 0 ? -value : value, decimals, mark, couldBeThousands);
        return true;
    }

    /// <summary>
    /// The decimal places of a well-formed number: 2 for 0.25 and for 2.5E-1. Null if its exponent is absurd.
    /// </summary>
    public static int? DecimalsIn(ReadOnlySpan<char> number)
    {
        var exponentAt = number.IndexOfAny('e', 'E');
        var mantissa = exponentAt < 0 ? number : number[..exponentAt];
        var markAt = mantissa.IndexOfAny('.', ',');
        var places = markAt < 0 ? 0 : mantissa.Length - markAt - 1;
        if (exponentAt < 0)
        {
            return places;
        }

        return short.TryParse(
            number[(exponentAt + 1)..],
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out var exponent
        )
            ? Math.Max(0, places - exponent)
            : null;
    }

    /// <summary>Also takes 25.0, which is how a data frame saves a whole number in a column with a blank.</summary>
    public static bool TryParseWhole(ReadOnlySpan<char> text, out int whole)
    {
        whole = 0;
        if (text is not [>= '0' and <= '9', ..] || !IsDigitOrMark(text[^1]))
        {
            return false;
        }

        if (int.TryParse(text, NumberStyles.None, NumberFormatInfo.InvariantInfo, out whole))
        {
            return true;
        }

        var isWhole =
            TryParse(text, out var number)
            && !number.CouldBeThousands
            && number.Value <= int.MaxValue
            && double.IsInteger(number.Value);
        whole = isWhole ? (int)number.Value : 0;
        return isWhole;
    }

    private static bool IsDigitOrMark(char character) => character is (>= '0' and <= '9') or '.' or ',';
}
