using System.Text.Json;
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
        // One or two letters before a digit begin a table's number, as in BE0101, and are not Belgium.
        static string Start(string path) =>
            Path.GetFileName(path) is [_, _, >= '0' and <= '9', ..]
                ? ""
                : string.Concat(Path.GetFileName(path).TakeWhile(char.IsLetter));
        string NameFor(string start) =>
            start.Length > 1
            && !Subjects.Contains(start, StringComparer.OrdinalIgnoreCase)
            && paths.Count(path => Start(path) == start) >= Math.Min(2, paths.Count)
                ? start
                : "country";
        var drafts = paths
            .SelectMany(path =>
                SourceDraft.Of(new Source(path), country ?? NameFor(Start(path)), isChosen: country is not null)
            )
            .ToList();
        var together = Together(drafts);
        return StarterPipeline.With(
            string.Join('\n', drafts.SelectMany(draft => Lines(draft, folder)).Concat(together))
        );
    }

    /// <summary>Births and women may each look right, and still be of different units or places.</summary>
    private static string[] Together(List<SourceDraft> drafts)
    {
        var read = drafts.FindAll(draft => draft.Trial.IsRead);
        if (read.Count < 2)
        {
            return [];
        }

        var trial = Trial.Of([.. read.Select(draft => draft.Source)]);
        var yield = trial.IsMostlyRead ? trial.Yield() : null;
        var fault =
            !trial.IsMostlyRead ? trial.Fault
            : yield is (var text, false) ? $"it gives what is not possible: {text}"
            : null;
        if (fault is not null)
        {
            (read.FindLast(draft => draft.IsMapped)?.Choices ?? read[^1].Checks).Add(
                $"with the other sources, {fault}"
            );
        }

        return yield is null ? [] : [$"  # Together, as drafted, they give {Comment(yield.Value.Text)}."];
    }

    private static IEnumerable<string> Lines(SourceDraft draft, string folder)
    {
        var relative = Path.GetRelativePath(folder, draft.Source.Path);
        var isFarAway = relative.StartsWith(Path.Combine("..", "..", ".."), StringComparison.Ordinal);
        var path = (isFarAway ? Path.GetFullPath(draft.Source.Path) : relative).Replace(
            Path.DirectorySeparatorChar,
            '/'
        );
        var isSettled = draft.Choices.Count == 0;
        string?[] lines =
        [
            .. Keys(draft.Source),
            isSettled && draft.Yield is { } text ? $"# It gives {Comment(text)}." : null,
            .. draft.Checks.Select(check => $"# CHECK: {Comment(check.TrimEnd('.'))}."),
            .. draft.Choices.Select(choice => $"# DECIDE: {Comment(choice.TrimEnd('.'))}."),
            isSettled ? null : $"{SourceEntry.Unsettled}: true   # Delete this line once that is settled",
        ];
        var kind = isSettled && draft.Trial.Kind is { } read ? $"   # {Comment(read)}" : "";
        return [$"  - path: {Scalar(path)}{kind}", .. lines.OfType<string>().Select(line => $"    {line}")];
    }

    private static string?[] Keys(Source source)
    {
        static string? Key(string name, IEnumerable<string> items) =>
            items.Any() ? $"{name}: {List([.. items])}" : null;
        static string? Block(string name, IEnumerable<string> entries) =>
            entries.Any() ? $"{name}:{string.Concat(entries.Select(entry => $"\n      {entry}"))}" : null;
        var (mapping, histories) = (source.Mapping, source.Histories);
        var labels = mapping.Labels.GroupBy(
            label => label.Key.Role,
            label => $"{Scalar(label.Key.Label)}: {Scalar(label.Value)}"
        );
        return
        [
            source.Country is null ? null : $"country: {Scalar(source.Country)}",
            Key("sheet", mapping.Sheets),
            mapping.SheetNames is { } role ? $"sheet_names: {TableMapping.NameOf(role)}" : null,
            mapping.Fixed.TryGetValue(Role.Year, out var year) ? $"year: {year}" : null,
            Block("columns", mapping.Columns.Select(column => $"{column.Key}: {Scalar(column.Value)}")),
            Block("columns", histories?.Columns.Select(column => $"{column.Key}: {List(column.Value)}") ?? []),
            histories is null
                ? null
                : $"dates: {JsonNamingPolicy.SnakeCaseLower.ConvertName(histories.Dates.ToString())}",
            Key("missing", histories?.Missing ?? []),
            Key("heading", mapping.Patterns.Select(pattern => pattern.Text))
                ?? Key("across", mapping.Across.Select(TableMapping.NameOf)),
            mapping.Values is null ? null : $"values: {mapping.Values.Name}",
            mapping.AgeIsReached == true ? "age: reached" : null,
            mapping.Per == 1 ? null : Invariant($"per: {mapping.Per}"),
            Block("where", mapping.Where.Select(filter => $"{Scalar(filter.Key)}: {List(filter.Value)}")),
            Block("labels", labels.Select(own => $"{TableMapping.NameOf(own.Key)}: {{{string.Join(", ", own)}}}")),
            Key("ignore", mapping.Ignored),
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
