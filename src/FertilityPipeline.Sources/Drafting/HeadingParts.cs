using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Cells;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>Finds our labels within a heading that joins several, such as "2020 Women 15-19 years".</summary>
internal static partial class HeadingParts
{
    private const int MostWords = 14;

    /// <summary>Empty if it has none.</summary>
    public static string AgeIn(string heading) =>
        BandLabels.Age(heading) is not null || TableSketch.IsNumber(heading)
            ? heading
            : SpanIn(WithYearMarked(heading), span => BandLabels.Age(span));

    /// <summary>The heading with each label that it has replaced by its role in braces.</summary>
    public static string Marked(string heading, bool hasAge)
    {
        var marked = WithYearMarked(heading);
        if (Ordinal().IsMatch(marked) && TableWords.PopulationDatedBy(marked) is null)
        {
            marked = With(
                marked,
                SpanIn(marked, span => Ordinal().IsMatch(span) ? BandLabels.Order(span, isParity: false) : null),
                Role.Order
            );
        }

        return hasAge ? With(marked, SpanIn(marked, span => BandLabels.Age(span)), Role.Age) : marked;
    }

    public static string Mark(Role role) => $"{{{TableMapping.NameOf(role)}}}";

    private static string WithYearMarked(string heading) =>
        Year().Count(heading) == 1 ? Year().Replace(heading, Mark(Role.Year)) : heading;

    private static string With(string heading, string label, Role role) =>
        label.Length > 0 && heading.LastIndexOf(label, StringComparison.Ordinal) is >= 0 and var at
            ? heading[..at] + Mark(role) + heading[(at + label.Length)..]
            : heading;

    /// <summary>The longest run of words that is such a label. A total counts only if there is no other.</summary>
    private static string SpanIn(string heading, Func<string, Band?> read)
    {
        var words = heading.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var spans =
            from first in Enumerable.Range(0, words.Length <= MostWords ? words.Length : 0)
            from last in Enumerable.Range(first, words.Length - first)
            let span = string.Join(' ', words[first..(last + 1)]).TrimEnd(',')
            let band = read(span)
            where band is not null && !CellWords.IsMissing(span)
            orderby TableSketch.IsStated(band) descending, span.Length descending
            select span;
        return spans.FirstOrDefault("");
    }

    [GeneratedRegex(@"(?<![0-9])(1[7-9]|2[01])[0-9]{2}(?![0-9]|[.\-/]?[0-9]|[MQK][0-9])\*?")]
    private static partial Regex Year();

    [GeneratedRegex(
        @"\b([0-9]+(st|nd|rd|th)|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Ordinal();
}
