using System.Text.RegularExpressions;

namespace FertilityPipeline.Sources;

/// <summary>A heading that joins several labels, with each of ours in braces: "{year} Women {age}".</summary>
internal sealed partial class HeadingPattern
{
    private const int LongestHeading = 300;
    private const int MostRoles = 4;

    /// <summary>The words before, between and after the labels.</summary>
    private readonly string[] _words;

    private HeadingPattern(string text)
    {
        var pieces = Placeholder().Split(Spaced(text));
        _words = [.. pieces.Where((_, index) => index % 2 == 0)];
        Roles =
        [
            .. pieces.Where((_, index) => index % 2 == 1).Select(name => Enum.Parse<Role>(name, ignoreCase: true)),
        ];
        Text = text;
    }

    public string Text { get; }

    public IReadOnlyList<Role> Roles { get; }

    /// <summary>Its words without its labels.</summary>
    public string Words => Spaced(string.Join(' ', _words));

    /// <returns>Null unless it has labels, each once, and something between them.</returns>
    public static HeadingPattern? TryParse(string text) =>
        new HeadingPattern(text) is { Roles: { Count: > 0 and <= MostRoles } roles } pattern
        && roles.Distinct().Count() == roles.Count
        && !pattern._words.AsSpan()[1..^1].Contains("")
            ? pattern
            : null;

    /// <summary>Each way to read a heading, as a label for each role.</summary>
    public IEnumerable<string[]> Splits(string heading)
    {
        var text = Spaced(heading);
        return text.Length <= LongestHeading && text.StartsWith(_words[0], StringComparison.OrdinalIgnoreCase)
            ? SplitsFrom(1, text[_words[0].Length..])
            : [];
    }

    private static string Spaced(string text) =>
        CellText.Composed(string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));

    [GeneratedRegex(@"\{(country|year|age|order|parity|cohort|group)\}")]
    private static partial Regex Placeholder();

    private IEnumerable<string[]> SplitsFrom(int next, string rest)
    {
        var words = _words[next];
        if (next == Roles.Count)
        {
            var fits = rest.Length > words.Length && rest.EndsWith(words, StringComparison.OrdinalIgnoreCase);
            return fits
                ?
                [
                    [rest[..^words.Length]],
                ]
                : [];
        }

        return from end in Enumerable.Range(1, rest.Length)
            where rest.AsSpan(end).StartsWith(words, StringComparison.OrdinalIgnoreCase)
            from later in SplitsFrom(next + 1, rest[(end + words.Length)..])
            select (string[])[rest[..end], .. later];
    }
}
