using System.Globalization;
using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// Reads labels such as "&lt;15", "15–19 years", "Y_GE50" and "Fifth child or higher". Null is a label that is not
/// understood.
/// </summary>
internal static partial class BandLabels
{
    private const int LongestLabel = 80;

    /// <summary>"14-" and "-14" end a range, and "45-" starts one. Between the two, it could be either.</summary>
    private const int OldestLowerEnd = 20;

    private const int YoungestUpperEnd = 40;

    private static readonly HashSet<string> Fillers =
    [
        "y",
        "yr",
        "yrs",
        "year",
        "years",
        "old",
        "age",
        "aged",
        "ages",
        "of",
        "from",
        "mother",
        "mothers",
        "jahr",
        "jahre",
        "jahren",
        "an",
        "ans",
        "de",
        "año",
        "años",
        "anos",
        "anni",
        "jaar",
        "år",
        "lat",
        "лет",
        "год",
        "года",
        "세",
        "歳",
        "岁",
        "b",
        "st",
        "nd",
        "rd",
        "th",
        "child",
        "children",
        "birth",
        "births",
        "born",
        "live",
        "order",
        "orders",
        "parity",
        "kind",
        "kinder",
        "enfant",
        "barn",
    ];

    private static readonly string[] Ordinals =
    [
        "first",
        "second",
        "third",
        "fourth",
        "fifth",
        "sixth",
        "seventh",
        "eighth",
        "ninth",
        "tenth",
        "eleventh",
        "twelfth",
    ];

    private static readonly HashSet<string> Unknowns =
    [
        "unknown",
        "unk",
        "notstated",
        "notknown",
        "notspecified",
        "unspecified",
        "notreported",
        "unstated",
        "ns",
        "unknownornotstated",
        "unbekannt",
        "ohneangabe",
        "inconnu",
        "desconocido",
        "noconsta",
        "onbekend",
        "ukjent",
        "okänd",
        "неизвестно",
        "미상",
        "不詳",
    ];

    public static Band? Age(ReadOnlySpan<char> label) => Within(Read(label), InputLimits.OldestAge);

    /// <summary>Gives the order of the birth, also for a parity.</summary>
    public static Band? Order(ReadOnlySpan<char> label, bool isParity)
    {
        // The point in "1. Kind" makes an ordinal.
        var isOrdinal = label is [>= '1' and <= '9', '.', ..] && !label[2..].ContainsAnyInRange('0', '9');
        var read = Read(isOrdinal ? $"{label[0]} {label[2..]}" : label);
        if (read is not { } band || band == Band.All || band == Band.Unknown)
        {
            return read;
        }

        if (isParity)
        {
            band = band.IsOpen ? Band.From(band.First + 1) : new Band(band.First + 1, band.Last + 1);
        }

        return band.First >= 1 ? Within(band, InputLimits.HighestOrder) : null;
    }

    private static Band? Within(Band? read, int highest) =>
        read is { } band && (band.IsOpen ? band.First : band.Last) <= highest ? band : null;

    private static Band? Read(ReadOnlySpan<char> label)
    {
        if (label.IsEmpty || label.Length > LongestLabel)
        {
            return null;
        }

        if (PrintedNumber.TryParseWhole(label, out var whole))
        {
            return whole <= InputLimits.OldestAge ? Band.Of(whole) : null;
        }

        var (form, numbers) = FormOf(label);
        return numbers.Exists(number => number > InputLimits.OldestAge)
            ? null
            : (form, numbers) switch
            {
                ("#", [var n]) => Band.Of(n),
                ("#-#" or "#to#" or "#bis#" or "#à#" or "#a#" or "#~#" or "##", [var first, var last])
                    when first <= last => new Band(first, last),
                (
                    "#tounder#"
                        or "#-under#"
                        or "#-<#"
                        or "#to<#"
                        or "#tolessthan#"
                        or "#bisunter#"
                        or "#-unter#",
                    [var first, var end]
                ) when first < end => new Band(first, end - 1),
                (
                    "<#"
                        or "under#"
                        or "lessthan#"
                        or "below#"
                        or "youngerthan#"
                        or "lt#"
                        or "unter#"
                        or "moins#"
                        or "menos#"
                        or "#미만"
                        or "#未満",
                    [> 0 and var end]
                ) => Band.UpTo(end - 1),
                (
                    "<=#"
                        or "≤#"
                        or "le#"
                        or "upto#"
                        or "#andunder"
                        or "#orunder"
                        or "#orless"
                        or "#andless"
                        or "#oryounger"
                        or "#andyounger"
                        or "#andbelow"
                        or "#undjünger"
                        or "#oumoins"
                        or "#이하"
                        or "#以下",
                    [var last]
                ) => Band.UpTo(last),
                ("#-" or "-#", [<= OldestLowerEnd and >= 10 and var last]) => Band.UpTo(last),
                ("#-", [>= YoungestUpperEnd and var first]) => Band.From(first),
                (
                    "#+"
                        or "#p"
                        or "#plus"
                        or ">=#"
                        or "≥#"
                        or "ge#"
                        or "#andover"
                        or "#orover"
                        or "#&over"
                        or "#ormore"
                        or "#andmore"
                        or "#orolder"
                        or "#andolder"
                        or "#andabove"
                        or "#orabove"
                        or "#orhigher"
                        or "#andhigher"
                        or "#orlater"
                        or "#andlater"
                        or "#andsubsequent"
                        or "#undälter"
                        or "#undmehr"
                        or "#etplus"
                        or "#ouplus"
                        or "#ymás"
                        or "#más"
                        or "#истарше"
                        or "#이상"
                        or "#以上",
                    [var first]
                ) when first > 0 => Band.From(first),
                (">#" or "over#" or "morethan#" or "olderthan#" or "above#" or "gt#", [var below]) => Band.From(
                    below + 1
                ),
                (_, []) when CellWords.IsTotal(label) || CellWords.IsTotal(form) => Band.All,
                (_, []) when Unknowns.Contains(form) || CellWords.IsMissing(label) => Band.Unknown,
                _ => null,
            };
    }

    /// <summary>
    /// The label without its spaces, brackets, footnote marks and filling words, and with # for each number.
    /// </summary>
    private static (string Form, List<int> Numbers) FormOf(ReadOnlySpan<char> label)
    {
        var (form, numbers) = ("", new List<int>());
        foreach (
            var token in Tokens()
                .Matches(CellText.Name(label))
                .Select(match => match.Value)
                .Where(token => !Fillers.Contains(token))
        )
        {
            var ordinal = Array.IndexOf(Ordinals, token) + 1;
            if (ordinal > 0 || char.IsAsciiDigit(token[0]))
            {
                numbers.Add(ordinal > 0 ? ordinal : NumberOf(token));
                form += "#";
            }
            else
            {
                form +=
                    token is "−" || char.GetUnicodeCategory(token[0]) == UnicodeCategory.DashPunctuation ? "-" : token;
            }
        }

        // Two numbers with nothing between them are a range only in names such as age_15_19.
        return (form == "##" && !label.Contains('_') ? "" : form, numbers);
    }

    private static int NumberOf(string digits) =>
        int.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : int.MaxValue;

    [GeneratedRegex(@"[0-9]+|\p{L}+|(?!,\s)[^\s_()\[\]*†¹²³⁴⁾]")]
    private static partial Regex Tokens();
}
