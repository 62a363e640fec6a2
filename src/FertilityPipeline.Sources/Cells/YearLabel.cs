using System.Globalization;
using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Cells;

/// <summary>A label such as 2020, "2020 Year", "2023 (p)" or 31.12.2020.</summary>
internal readonly partial record struct YearLabel(int Year, Marks Marks = Marks.None, Moment Moment = Moment.Unstated)
{
    /// <returns>Null for anything else, such as a range of years or a quarter.</returns>
    public static YearLabel? Read(ReadOnlySpan<char> label)
    {
        if (label.Length > 60 || Form().Match(CellText.Name(WithoutMidnight(label))) is not { Success: true } match)
        {
            return null;
        }

        var year = int.Parse(match.Groups["year"].ValueSpan, CultureInfo.InvariantCulture);
        var rest = string.Concat(
            (match.Groups["before"].Value + match.Groups["after"].Value).Where(char.IsLetterOrDigit)
        );
        return year is < InputLimits.FirstYear or > InputLimits.LastYear
            ? null
            : rest switch
            {
                "" or "0" or "year" or "y" or "yr" or "x" or "r" or "jahr" or "년" or "年" or "г" or "год" => new(year),
                "p" or "prov" or "provisional" or "prel" or "preliminary" => new(year, Marks.Provisional),
                "e" or "est" or "estimate" or "estimated" => new(year, Marks.Estimated),
                "b" => new(year, Marks.Break),
                "0101"
                or "11"
                or "1january"
                or "january1"
                or "1jan" when rest != "11" || match.Groups["before"].Length > 3 => new(year, Moment: Moment.Start),
                "0630" or "3006" or "306" or "0701" or "0107" or "30june" or "1july" or "mid" => new(
                    year,
                    Moment: Moment.Middle
                ),
                "1231" or "3112" or "31december" or "december31" or "31dec" => new(year, Moment: Moment.End),
                _ => null,
            };
    }

    private static ReadOnlySpan<char> WithoutMidnight(ReadOnlySpan<char> label) =>
        label.IndexOf("00:00:00", StringComparison.Ordinal) is > 0 and var time ? label[..(time - 1)] : label;

    /// <summary>A footnote's number, as in "2019 1)" or "2019¹", is passed over.</summary>
    [GeneratedRegex(@"^(?<before>.*?)(?<![0-9])(?<year>[0-9]{4})(?![0-9])(?<after>.*?)(\s\(?[0-9]\))?$")]
    private static partial Regex Form();
}
