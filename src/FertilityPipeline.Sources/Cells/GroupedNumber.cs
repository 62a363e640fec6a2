using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Cells;

/// <summary>Numbers with thousands separators: 1,234,567.5, 1.234,5, 1 234, 1'234 and India's 12,34,567.</summary>
internal static partial class GroupedNumber
{
    private const int Shortest = 5;

    /// <param name="text">A trimmed cell.</param>
    /// <param name="number">Its <c>Mark</c> is the decimal mark that it has or implies.</param>
    public static bool TryParse(ReadOnlySpan<char> text, out PrintedNumber number)
    {
        number = default;
        if (text.Length is < Shortest or > 60 || Form().Match(text.ToString()) is not { Success: true } match)
        {
            return false;
        }

        var separator = match.Groups["separator"].Value;
        if (!PrintedNumber.TryParse(match.Value.Replace(separator, "", StringComparison.Ordinal), out number))
        {
            return false;
        }

        var impliedMark = separator switch
        {
            "," => '.',
            "." => ',',
            _ => number.Mark,
        };
        number = number with { Mark = impliedMark };
        return true;
    }

    [GeneratedRegex(
        @"^-?[1-9]([0-9]{0,2}((?<separator>[,.'’ \u00A0\u2009\u202F])[0-9]{3})(\k<separator>[0-9]{3})*|"
            + @"[0-9]?((?<separator>,)[0-9]{2})+,[0-9]{3})((?!\k<separator>)[.,][0-9]+)?$"
    )]
    private static partial Regex Form();
}
