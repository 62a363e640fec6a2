using FertilityPipeline.Sources.Drafting;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>A pipeline file for the user's own files, with a mapping drafted for each that needs one.</summary>
internal static class DraftedPipeline
{
    private static readonly string[] Subjects =
    [
        "birth",
        "births",
        "live",
        "population",
        "pop",
        "women",
        "exposure",
        "exposures",
        "rates",
        "fertility",
        "table",
        "data",
    ];

    /// <param name="paths">Files, zips and folders.</param>
    /// <param name="folder">Where the pipeline file will lie.</param>
    /// <param name="country">
    /// Of the tables that name none. By default, the word with which their files' names start.
    /// </param>
    public static string Text(IReadOnlyList<string> paths, string folder, string? country)
    {
        static string Start(string path) => string.Concat(Path.GetFileName(path).TakeWhile(char.IsLetter));
        string NameFor(string start) =>
            start.Length > 1
            && !Subjects.Contains(start, StringComparer.OrdinalIgnoreCase)
            && paths.Count(path => Start(path) == start) >= Math.Min(2, paths.Count)
                ? start
                : "country";
        var drafts = paths.SelectMany(path => SourceDraft.Of(new Source(path), country ?? NameFor(Start(path))));
        return StarterPipeline.With(
            string.Join('\n', drafts.SelectMany(draft => Lines(draft, folder, isNamed: country is not null)))
        );
    }

    private static IEnumerable<string> Lines(SourceDraft draft, string folder, bool isNamed)
    {
        var (source, mapping) = (draft.Source, draft.Source.Mapping);
        var relative = Path.GetRelativePath(folder, source.Path);
        var decisions = draft.Decisions.Where(decision =>
            !(isNamed && decision.StartsWith(SourceDraft.NoCountry, StringComparison.Ordinal))
        );
        string?[] fields =
        [
            source.Country is null ? null : $"country: {Scalar(source.Country)}",
            mapping.Sheets.Count == 0 ? null : $"sheet: {List(mapping.Sheets)}",
            mapping.SheetNames is { } role ? $"sheet_names: {TableMapping.NameOf(role)}" : null,
            mapping.Columns.Count == 0
                ? null
                : "columns:"
                    + string.Concat(mapping.Columns.Select(column => $"\n      {column.Key}: {Scalar(column.Value)}")),
            mapping.Across.Count == 0 ? null : $"across: {List([.. mapping.Across.Select(TableMapping.NameOf)])}",
            mapping.Values is null ? null : $"values: {mapping.Values.Name}",
            mapping.Where.Count == 0
                ? null
                : "where:"
                    + string.Concat(
                        mapping.Where.Select(filter => $"\n      {Scalar(filter.Key)}: {List(filter.Value)}")
                    ),
            mapping.Ignored.Count == 0 ? null : $"ignore: {List(mapping.Ignored)}",
            mapping.Per == 1 ? null : Invariant($"per: {mapping.Per}"),
        ];
        var isFarAway = relative.StartsWith(Path.Combine("..", "..", ".."), StringComparison.Ordinal);
        var path = (isFarAway ? Path.GetFullPath(source.Path) : relative).Replace(Path.DirectorySeparatorChar, '/');
        return
        [
            $"  - path: {Scalar(path)}" + (draft.Kind is null ? "" : $"   # {Comment(draft.Kind)}"),
            .. fields.OfType<string>().Select(field => $"    {field}"),
            .. decisions.Select(decision => $"    # DECIDE: {Comment(decision.TrimEnd('.'))}."),
        ];
    }

    private static bool IsUnprintable(char c) =>
        char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE';

    private static string Comment(string text) => string.Concat(text.Select(c => IsUnprintable(c) ? ' ' : c));

    private static string List(IReadOnlyList<string> items) =>
        items is [var one] ? Scalar(one) : $"[{string.Join(", ", items.Select(Scalar))}]";

    /// <summary>A file's text stays text, whatever YAML would make of it.</summary>
    private static string Scalar(string text) =>
        text is [var first, ..]
        && (char.IsLetterOrDigit(first) || first is '/' or '.')
        && text[^1] != ' '
        && text.All(c => char.IsLetterOrDigit(c) || " _-./'()".Contains(c))
            ? text
            : $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char c) =>
        IsUnprintable(c) ? Invariant($"\\u{(int)c:X4}")
        : c is '"' or '\\' ? $"\\{c}"
        : c.ToString();
}
