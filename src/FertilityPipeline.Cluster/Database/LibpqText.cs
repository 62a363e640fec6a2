using System.Text.RegularExpressions;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Splits libpq's two forms of a connection string, <c>host=… dbname=…</c> and <c>postgresql://…</c>, into keywords
/// and values. Npgsql reads neither, and <see cref="Uri"/> takes no list of hosts and no socket's folder.
/// </summary>
internal static partial class LibpqText
{
    /// <summary>Null if the text is in neither form.</summary>
    /// <exception cref="FormatException">It begins as one of them, and does not go on so.</exception>
    public static List<(string Keyword, string Value)>? Pairs(string text) =>
        Scheme().IsMatch(text) ? OfUrl(text.Trim())
        : FirstPair().IsMatch(text) ? OfKeywords(text)
        : OtherScheme().Match(text) is { Success: true } other
            ? throw new RefusedInputException(
                $"The database's URL begins with '{other.Value.Trim()}', which fertility does not support. "
                    + "Begin it with 'postgresql://'."
            )
        : null;

    private static List<(string, string)> OfKeywords(string text)
    {
        var pairs = Whole(Keywords(), text);
        var values = pairs.Groups["value"].Captures.Select(value => Escape().Replace(value.Value, "$1"));
        return [.. pairs.Groups["keyword"].Captures.Select(keyword => keyword.Value).Zip(values)];
    }

    private static List<(string, string)> OfUrl(string text)
    {
        var url = Whole(Url(), text);
        var servers = url.Groups["servers"].Value.Split(',').Select(server => Whole(Server(), server)).ToList();
        string OfServers(string part) => string.Join(',', servers.Select(server => server.Groups[part].Value));
        List<(string Keyword, string Value)> pairs =
        [
            ("password", url.Groups["password"].Value),
            ("user", url.Groups["user"].Value),
            ("host", OfServers("host")),
            ("port", OfServers("port")),
            ("dbname", url.Groups["dbname"].Value),
        ];
        foreach (var parameter in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            pairs.Add(
                parameter.Split('=', 2) is [var keyword, var value] ? (keyword, value) : throw new FormatException()
            );
        }

        return pairs.ConvertAll(pair => (Uri.UnescapeDataString(pair.Keyword), Uri.UnescapeDataString(pair.Value)));
    }

    private static Match Whole(Regex form, string text) =>
        form.Match(text) is { Success: true } match ? match : throw new FormatException();

    [GeneratedRegex(@"^\s*postgres(ql)?://")]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^\s*(jdbc:)?[a-z0-9+]+://", RegexOptions.IgnoreCase)]
    private static partial Regex OtherScheme();

    /// <summary>A keyword in lower case, whose value no semicolon follows as it would in Npgsql's form.</summary>
    [GeneratedRegex(@"^\s*[a-z_]+\s*=\s*('(\\.|[^'\\])*'|[^\s;']*)(\s+[a-z_]+\s*=|\s*$)")]
    private static partial Regex FirstPair();

    [GeneratedRegex(@"^(?>\s*(?<keyword>\w+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?!')(?<value>(\\.|[^\s\\])*)))+\s*$")]
    private static partial Regex Keywords();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    /// <summary>An '@' after the hosts is refused: it ends a password whose '/' was not encoded.</summary>
    [GeneratedRegex(
        @"^\w+://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?(?<servers>[^@/?]*)(/(?<dbname>[^@?]*))?(\?(?<query>.*))?$"
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:]*))(:(?<port>[0-9]*))?$")]
    private static partial Regex Server();
}
