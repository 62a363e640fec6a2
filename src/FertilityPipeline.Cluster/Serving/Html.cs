using System.Globalization;
using System.Net;

namespace FertilityPipeline.Cluster;

/// <summary>Markup. Every value that is put into it stays text, unless it is markup itself.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html None { get; } = new("");

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Encoded)]));

    public override string ToString() => _markup;

    private static string Encoded(object? value) =>
        value switch
        {
            Html html => html._markup,
            IEnumerable<Html> pieces => string.Concat(pieces),
            _ => WebUtility.HtmlEncode(Invariant($"{value}")),
        };
}
