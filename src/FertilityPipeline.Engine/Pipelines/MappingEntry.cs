using System.Globalization;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>Reads the keys of a source that map its table.</summary>
internal static class MappingEntry
{
    private static readonly Role[] LabelRoles =
    [
        Role.Country,
        Role.Year,
        Role.Age,
        Role.Order,
        Role.Parity,
        Role.Cohort,
        Role.Group,
    ];

    public static IReadOnlyList<string> Keys { get; } =
    [
        "columns",
        "across",
        "heading",
        "values",
        "where",
        "labels",
        "ignore",
        "sheet",
        "sheet_names",
        "year",
        "order",
        "group",
        "date",
        "age",
        "per",
        "missing",
        "zero",
        "decimal",
        "encoding",
    ];

    public static TableMapping Read(Dictionary<string, YamlValue> fields)
    {
        YamlValue? Field(string key) => fields.GetValueOrDefault(key);
        List<string> Texts(string key) => [.. Field(key)?.Items.Select(item => item.Text) ?? []];
        var patterns = ReadPatterns(Field("heading"));
        var mapping = new TableMapping
        {
            Columns = Field("columns")
                ?.Fields([
                    .. Enum.GetValues<Role>().Select(TableMapping.NameOf),
                    .. ValueKind.All.Select(kind => kind.Name),
                ])
                .ToDictionary(column => column.Key, column => column.Value.Text)
                ?? [],
            Across =
            [
                .. Field("across")?.Items.Select(item => item.Parse(RoleOf))
                    ?? patterns.Take(1).SelectMany(first => first.Roles),
            ],
            Patterns = patterns,
            Values = Field("values")
                ?.Parse(text => ValueKind.Named(Values.Choice(text, [.. ValueKind.All.Select(kind => kind.Name)]))),
            Where = Field("where")
                ?.Entries.ToDictionary(
                    column => column.Name,
                    IReadOnlyList<string> (column) =>
                        column.IsEmpty ? [""] : [.. column.Items.Select(item => item.IsEmpty ? "" : item.Text)]
                )
                ?? [],
            Labels = ReadLabels(Field("labels")),
            Ignored = Texts("ignore"),
            Sheets = Texts("sheet"),
            SheetNames = Field("sheet_names")?.Parse(RoleOf),
            Fixed = new[] { Role.Year, Role.Order }
                .Where(role => fields.ContainsKey(TableMapping.NameOf(role)))
                .ToDictionary(role => role, role => Label(role, fields[TableMapping.NameOf(role)])),
            Group = Field("group") is { } group ? Label(Role.Group, group) : null,
            Date = Field("date")
                ?.Parse(text =>
                    DateOnly.TryParseExact(
                        text,
                        "yyyy-MM-dd",
                        CultureInfo.InvariantCulture,
                        DateTimeStyles.None,
                        out var date
                    )
                        ? date
                        : throw new FormatException("a date such as 2011-11-09")
                ),
            AgeIsReached = Field("age")
                ?.Parse(text => (bool?)(Values.Choice(text, "completed", "reached") == "reached")),
            Per = Field("per")?.Parse(text => Values.Integer(text, 1, 1_000_000)) ?? 1,
            Missing = Texts("missing"),
            Zero = [.. Field("zero")?.Items.Select(item => item.IsEmpty ? "" : item.Text) ?? []],
            DecimalMark = Field("decimal")
                ?.Parse(text =>
                    (text is "." or "," ? text : Values.Choice(text, "point", "comma")) is "." or "point" ? '.' : ','
                ),
            Encoding = Field("encoding")
                ?.Parse(text =>
                    TextEncodings.Named(text)
                    ?? throw new FormatException("an encoding such as utf-8, windows-1251, cp949 or shift_jis")
                ),
        };
        return Contradiction(mapping) is var (key, message)
            ? throw (Field(key) ?? fields.Values.First()).Origin.Refuse(message)
            : mapping;
    }

    private static (string Key, string Message)? Contradiction(TableMapping mapping)
    {
        var roles = mapping
            .Across.Concat(mapping.Fixed.Keys)
            .Concat(LabelRoles.Where(role => mapping.Columns.ContainsKey(TableMapping.NameOf(role))))
            .Concat(mapping.SheetNames is { } named ? [named] : [])
            .Concat(mapping.Date is null ? [] : [Role.Year])
            .Concat(mapping.Group is null ? [] : [Role.Group]);
        var isCensus = mapping.Values?.Measure == Measure.Census || mapping.Columns.ContainsKey("women");
        var repeated = roles.CountBy(role => role).FirstOrDefault(role => role.Value > 1);
        return mapping switch
        {
            _ when repeated.Value > 1 => (
                "across",
                $"The {TableMapping.NameOf(repeated.Key)} is given in two ways. Keep one."
            ),
            _ when !mapping.Patterns.All(pattern => pattern.Roles.ToHashSet().SetEquals(mapping.Across)) => (
                "heading",
                "Every heading must have the same labels in braces, and 'across' no others."
            ),
            { Across.Count: > 0, Values: null } => (
                "across",
                "Say what the cells under those headings hold, as in 'values: births'."
            ),
            { Across.Count: 0, Values: not null, DescribesLayout: true } => (
                "values",
                "'values' goes with 'across'. "
                    + "In a long table, name the column under 'columns', as in 'births: Live births'."
            ),
            _ when isCensus != (mapping.Date is not null) => (
                "date",
                "The 'women' of a census and its 'date' go together. For women of all parities, write population."
            ),
            _ => null,
        };
    }

    private static List<HeadingPattern> ReadPatterns(YamlValue? entry) =>
        [
            .. entry?.Items.Select(item =>
                item.Parse(text =>
                    HeadingPattern.TryParse(text)
                    ?? throw new FormatException("a heading with its labels in braces, such as \"{year} Women {age}\"")
                )
            )
                ?? [],
        ];

    private static Role RoleOf(string text) =>
        Enum.Parse<Role>(Values.Choice(text, [.. LabelRoles.Select(TableMapping.NameOf)]), ignoreCase: true);

    private static Dictionary<(Role, string), string> ReadLabels(YamlValue? entry)
    {
        var labels = new Dictionary<(Role, string), string>();
        foreach (var (name, group) in entry?.Fields([.. LabelRoles.Select(TableMapping.NameOf)]) ?? [])
        {
            foreach (var label in group.Entries)
            {
                labels[(RoleOf(name), TableMapping.Key(label.Name))] =
                    label.Text == TableMapping.Skip ? label.Text : Label(RoleOf(name), label);
            }
        }

        return labels;
    }

    private static string Label(Role role, YamlValue label) =>
        new LabelReader(role, TableMapping.None).Read(label.Text).Fault is null
            ? label.Text
            : throw label.Origin.Refuse(
                $"'{label.Text}' is no {TableMapping.NameOf(role)}. "
                    + "Write labels as 2020, 25, 15-19, <15, 5+, unknown or total."
            );
}
