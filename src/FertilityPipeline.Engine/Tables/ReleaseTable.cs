using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Which runs have a table.</summary>
internal enum InRun
{
    /// <summary>It belongs to another kind of release.</summary>
    Never,

    Always,

    /// <summary>Those that compute some indicator of cohorts.</summary>
    WithCohorts,

    /// <summary>Those that are not narrowed to some indicators.</summary>
    WithAllIndicators,
}

/// <summary>A row of <c>quality</c> that comes from the run, not from a country's observations.</summary>
internal sealed record RunNote(string Country, QualityNote Note);

/// <summary>What a table may take from the run as a whole, beside its countries' rows.</summary>
internal sealed record RunFacts(Settings Settings, IReadOnlyList<RunNote> Notes)
{
    /// <summary>For the large tables, whose parts should be reused when only these facts change.</summary>
    public static RunFacts None { get; } = new(Settings.None, []);

    public IReadOnlyList<PopulationEntry> Populations { get; init; } = [];

    public static RunFacts Of(
        Settings settings,
        IReadOnlyList<RunNote> notes,
        IReadOnlyList<ReleaseCountry> countries
    ) =>
        new(settings, notes)
        {
            Populations =
            [
                .. new PopulationList(countries.Select(country => (country.Code, country.Settings))).Entries,
            ],
        };
}

/// <summary>
/// A table's one declaration: its columns, their notes, and how its countries' rows merge. Users' programs rely on the
/// columns, so a released table gains more only at its end.
/// </summary>
internal sealed record ReleaseTable : TableSchema
{
    private readonly Field[] _fields;

    /// <param name="name">Of its folder in a release, and of its view in PostgreSQL.</param>
    /// <param name="keys">The columns by which its rows are sorted.</param>
    /// <param name="others">The columns after those.</param>
    public ReleaseTable(string name, Field[] keys, Field[] others)
        : base(name, keys.Length, [.. keys.Concat(others).Select(each => each.Column)]) =>
        _fields = [.. keys, .. others];

    public InRun InRun { get; init; }

    /// <summary>
    /// Whether a run splits it into parts by country, which releases can then share. The countries' jobs store its rows
    /// sorted, so a part that comes from one job is that job's file.
    /// </summary>
    public bool IsLarge
    {
        get => field || EstimateRows is not null;
        init;
    }

    /// <summary>
    /// Set for a table of sweeps: roughly one setting's rows of some indicators, or with null of all. It must not
    /// depend on how jobs are packed, or that would move a part's bounds.
    /// </summary>
    public Func<ReleaseCountry, IReadOnlyCollection<string>?, long>? EstimateRows { get; init; }

    /// <summary>
    /// Makes the table of all countries' sorted rows of its <see cref="Source"/>. Without it, they are the table.
    /// </summary>
    public Func<Frame, RunFacts, Frame>? Merge { get; init; }

    /// <summary>The table that the countries' jobs write for it: itself, unless it sums up another.</summary>
    public TableSchema Source
    {
        get => field ?? this;
        init;
    }

    /// <summary>Null if it has no such column.</summary>
    public ColumnNote? NoteOf(string column) => Array.Find(_fields, each => each.Column.Name == column)?.Note;

    /// <param name="indicators">Those that the run computes; null for all.</param>
    public bool IsInRun(IReadOnlyCollection<string>? indicators) =>
        InRun switch
        {
            InRun.Always => true,
            InRun.WithCohorts => Catalogue.Cohort.Named(indicators).Count > 0,
            InRun.WithAllIndicators => indicators is null,
            _ => false,
        };

    // Each is declared once. The record's own members would follow Source without end.
    public bool Equals(ReleaseTable? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Name;
}
