using System.Text;

namespace FertilityPipeline.Sources;

/// <summary>What a label says about a value.</summary>
internal enum Role
{
    Country,
    Year,
    Age,
    Order,
    Parity,
    Cohort,
    Flags,
    Group,
}

/// <summary>
/// How to read a source's tables, be they text, sheets or Parquet, long or wide. docs/mappings.md has the keys.
/// </summary>
internal sealed record TableMapping
{
    /// <summary>As the meaning of a label, drops its rows or columns.</summary>
    public const string Skip = "skip";

    public static TableMapping None { get; } = new();

    public Encoding? Encoding { get; init; }

    public char? DecimalMark { get; init; }

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>The file's headings, by the name of a role or of a kind of value.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>What the headings of the other columns are, in a wide table.</summary>
    public IReadOnlyList<Role> Across { get; init; } = [];

    /// <summary>
    /// The headings to read, where each joins several labels. Those of several patterns are added up.
    /// </summary>
    public IReadOnlyList<HeadingPattern> Patterns { get; init; } = [];

    /// <summary>What the cells under those headings hold.</summary>
    public ValueKind? Values { get; init; }

    public Role? SheetNames { get; init; }

    /// <summary>Labels that hold for the whole table.</summary>
    public IReadOnlyDictionary<Role, string> Fixed { get; init; } = new Dictionary<Role, string>();

    /// <summary>The group of the whole source, such as a level of education.</summary>
    public string? Group { get; init; }

    /// <summary>The heading of the column that tells groups apart.</summary>
    public string? GroupColumn => Columns.GetValueOrDefault(NameOf(Role.Group));

    /// <summary>By heading, the labels of the rows to read. Rows that differ only in these are added up.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Where { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>Our label for the file's, by its <see cref="Key"/>.</summary>
    public IReadOnlyDictionary<(Role Role, string Label), string> Labels { get; init; } =
        new Dictionary<(Role, string), string>();

    public IReadOnlyList<string> Ignored { get; init; } = [];

    public IReadOnlyList<string> Missing { get; init; } = [];

    public IReadOnlyList<string> Zero { get; init; } = [];

    /// <summary>The number of women that a rate or an intensity is given for.</summary>
    public int Per { get; init; } = 1;

    public bool? AgeIsReached { get; init; }

    /// <summary>Of a census.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>False if it only says how the file is encoded, or what a known layout holds.</summary>
    public bool DescribesLayout => DescribesCells || Missing.Count + Zero.Count + Labels.Count > 0;

    /// <summary>
    /// Whether it says where values stand or what they mean, beyond renaming countries, and marks for missing values
    /// and zeros.
    /// </summary>
    public bool DescribesCells => PlacesCells || Where.Count + Ignored.Count + Columns.Count > 0;

    /// <summary>The same, beyond choosing rows and columns, and naming countries and groups.</summary>
    public bool PlacesCells =>
        Columns.Count > (GroupColumn is null ? 0 : 1)
        || Across.Count + Fixed.Count > 0
        || Labels.Keys.Any(label => label.Role is not (Role.Country or Role.Group))
        || SheetNames is not null
        || Per != 1
        || Date is not null;

    public static string NameOf(Role role) => role.ToString().ToLowerInvariant();

    /// <summary>Headings and labels match whatever their case, spacing, apostrophes and dashes.</summary>
    public static string Key(ReadOnlySpan<char> text) =>
        string.Join(' ', CellText.Name(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Replace('’', '\'')
            .Replace('–', '-')
            .Replace('‐', '-')
            .Replace('‑', '-')
            .Replace('—', '-');
}
