using System.Globalization;
using System.Security.Cryptography;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>
/// Settings' values as text, the same in every locale. A <see cref="FormatException"/> says what was expected.
/// </summary>
internal static class Values
{
    public static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static string Text(int integer) => integer.ToString(CultureInfo.InvariantCulture);

    public static string List(IEnumerable<string> items) => $"[{string.Join(',', items)}]";

    public static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    public static double Number(string text, double min = double.MinValue, double max = double.MaxValue)
    {
        if (!IsNumber(text, out var number))
        {
            throw new FormatException(
                text.Contains(',', StringComparison.Ordinal) ? "one number, with a decimal point" : "a number"
            );
        }

        // Adding zero turns -0 into 0, so that the two are one setting.
        return number >= min && number <= max
            ? number + 0.0
            : throw new FormatException(Invariant($"a number from {min:G} to {max:G}"));
    }

    public static int Integer(string text, int min = int.MinValue, int max = int.MaxValue) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var integer)
        && integer >= min
        && integer <= max
            ? integer
            : throw new FormatException(Invariant($"a whole number from {min} to {max}"));

    public static bool IsSha256(string text) =>
        text.Length == 2 * SHA256.HashSizeInBytes && text.All(char.IsAsciiHexDigitLower);

    public static int Year(string text) => Integer(text, 1, 9999);

    public static string Choice(string text, params string[] choices) =>
        choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException(string.Join(" or ", choices));

    /// <summary>The items of <c>[a,b]</c>, or the one item of <c>a</c>.</summary>
    public static string[] Items(string text) =>
        text.Trim() is ['[', .. var inner, ']']
            ? inner.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        : text.Contains(',', StringComparison.Ordinal) ? throw new FormatException("a list in brackets, such as [1,2]")
        : [text.Trim()];

    public static string ListOf(string text, Func<string, string> canonical) =>
        Items(text) is { Length: > 0 } items
            ? List(items.Select(canonical))
            : throw new FormatException("at least one value");

    /// <summary><c>1970-1998</c>, <c>1970-</c>, <c>-1998</c> or <c>1998</c>.</summary>
    public static (int? From, int? To) YearRange(string text)
    {
        var ends = text.Split(['-', '–'], StringSplitOptions.TrimEntries);
        int? End(string end) =>
            end.Length == 0 ? null
            : int.TryParse(end, NumberStyles.None, CultureInfo.InvariantCulture, out var year) && year <= 9999 ? year
            : -1;
        var (from, to) = (End(ends[0]), End(ends[^1]));
        return ends.Length > 2 || from < 0 || to < 0 || from > to || (from ?? to) is null
            ? throw new FormatException("a range of years, such as 1970-1998")
            : (from, to);
    }
}
