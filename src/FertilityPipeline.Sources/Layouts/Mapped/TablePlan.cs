using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Layouts.Breakdowns;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>A column of values, with the labels that its headings give them.</summary>
internal sealed record PlannedColumn(
    int Index,
    string Name,
    ValueKind Kind,
    IReadOnlyList<(Role Role, Label Label)> Labels
);

/// <summary>A mapping laid over a header: which column holds what.</summary>
internal sealed class TablePlan
{
    private readonly TableMapping _mapping;
    private readonly HashSet<int> _used = [];
    private readonly HashSet<int> _headerRows = [];

    private TablePlan(InputFile file, Headings headings)
    {
        (_mapping, Headings) = (file.Mapping, headings);
        Fixed = new(_mapping.Fixed);
        if (_mapping.SheetNames is { } role && file.Sheet is { } sheet)
        {
            Fixed[role] = sheet;
        }

        if (_mapping.Date is { } date)
        {
            Fixed[Role.Year] = Invariant($"{date.Year}");
        }

        FindNamed();
        FindByOurNames();
        foreach (var (name, wanted) in _mapping.Where)
        {
            if (Column(name, mayBeUsed: true) is { } index)
            {
                Filters.Add((index, name, wanted));
            }
        }

        if (Fault is null && _mapping.Across.Count > 0)
        {
            FindAcross();
        }

        if (!Has(Role.Country) && file.Country is { } country)
        {
            Fixed[Role.Country] = country;
        }

        Fault ??= Lack();
    }

    public Headings Headings { get; }

    public Dictionary<Role, string> Fixed { get; }

    public List<(Role Role, int Index)> Labels { get; } = [];

    public List<(int Index, string Name, IReadOnlyList<string> Wanted)> Filters { get; } = [];

    /// <summary>Like the filters, but their labels are names of one thing, and are not added up.</summary>
    public List<(int Index, string[] Labels)> Totals { get; } = [];

    public List<PlannedColumn> Values { get; } = [];

    /// <summary>Columns of a wide table whose heading is not understood. They may hold notes, but no numbers.</summary>
    public List<(int Index, string Fault)> Strays { get; } = [];

    /// <summary>Why this is not the header.</summary>
    public string? Fault { get; private set; }

    public int NamesFound => _used.Count;

    /// <summary>The first header that fits, or else the nearest miss.</summary>
    public static TablePlan? Find(InputFile file, List<KeptRow> top)
    {
        TablePlan? nearest = null;
        for (var end = 1; end <= top.Count; end++)
        {
            // Past the first row of data, small numbers could pass for the headings of orders or ages.
            if (nearest?.NamesFound >= file.Mapping.Columns.Count && nearest.HasAgeOrYearIn(top[end - 1]))
            {
                break;
            }

            var plan = new TablePlan(file, new Headings(top[Math.Max(0, end - Headings.MostRows)..end]));
            if (plan.Fault is null)
            {
                return plan;
            }

            nearest = nearest is null || plan.NamesFound > nearest.NamesFound ? plan : nearest;
        }

        return nearest;
    }

    public bool Has(Role role) =>
        Fixed.ContainsKey(role) || _mapping.Across.Contains(role) || Labels.Exists(label => label.Role == role);

    /// <summary>The columns that are ignored or filtered count as labels, whatever they are called.</summary>
    public ColumnUse Use()
    {
        int? ColumnOf(Role role) =>
            Labels.Where(label => label.Role == role).Select(label => (int?)label.Index).FirstOrDefault();
        int[] values = [.. Values.Select(value => value.Index)];
        var counted = ColumnUse.Counting(Values.Select(value => value.Kind.Measure));
        return new(
            [.. Enumerable.Range(0, Headings.Width).Select(Headings.NameOf)],
            [.. _used.Except(values)],
            values,
            counted
        )
        {
            Country = ColumnOf(Role.Country),
            Year = ColumnOf(Role.Year),
        };
    }

    private bool HasAgeOrYearIn(KeptRow row) =>
        Labels
            .Where(column => column.Role is Role.Age or Role.Year)
            .Select(column => new LabelReader(column.Role, _mapping).Read(row[column.Index]))
            .Any(label =>
                label is { Fault: null, IsSkipped: false } && label.Band != Band.All && label.Band != Band.Unknown
            );

    private void FindNamed()
    {
        foreach (var (ours, theirs) in _mapping.Columns)
        {
            if (Column(theirs) is { } index)
            {
                Take(ours, index);
            }
        }

        _used.UnionWith(_mapping.Ignored.SelectMany(name => Headings.Find(name).Columns));
    }

    private int? Column(string name, bool mayBeUsed = false)
    {
        var (row, columns) = Headings.Find(name);
        if (columns is [var index] && (_used.Add(index) || mayBeUsed))
        {
            _headerRows.Add(row);
            return index;
        }

        string FirstHeadings() =>
            string.Join(
                ", ",
                Headings.Rows[^1].Cells.Where(cell => cell.Length > 0).Take(12).Select(cell => CellText.Quote(cell))
            );
        Fault ??= columns.Length switch
        {
            0 => $"no column is named {CellText.Quote(name)}; the headings are {FirstHeadings()}. "
                + "Correct the name in the pipeline file",
            1 => $"the column {CellText.Quote(name)} is mapped twice. Give it one meaning",
            _ => $"several columns are named {CellText.Quote(name)}. "
                + $"Name one by its letter, such as '{Headings.Letters(columns[0])}'",
        };
        return null;
    }

    /// <summary>A column that has our name for it needs no mapping. Groups are read only when asked for.</summary>
    private void FindByOurNames()
    {
        var roles = Enum.GetValues<Role>()
            .Where(role =>
                role != Role.Group
                && !Has(role)
                && !(role is Role.Order or Role.Parity && (Has(Role.Order) || Has(Role.Parity)))
            );
        var kinds = ValueKind.All.Where(kind =>
            _mapping.Across.Count == 0
            && (kind.Measure == Measure.Census) == (_mapping.Date is not null)
            && !Values.Exists(value => value.Kind.Measure == kind.Measure)
        );
        foreach (var name in roles.Select(TableMapping.NameOf).Concat(kinds.Select(kind => kind.Name)).ToList())
        {
            if (
                Headings.Find(name) is (var row, [var first, ..])
                && !_used.Contains(first)
                && (row == Headings.Rows.Count - 1 || _headerRows.Contains(row) || _mapping.Across.Count > 0)
                && Column(name) is { } index
            )
            {
                Take(name, index);
            }
        }
    }

    private void Take(string name, int index)
    {
        if (ValueKind.Named(name) is { } kind)
        {
            Values.Add(new PlannedColumn(index, Headings.NameOf(index), kind, []));
        }
        else
        {
            Labels.Add((Enum.Parse<Role>(name, ignoreCase: true), index));
        }
    }

    private void FindAcross()
    {
        var free = Enumerable.Range(0, Headings.Width).Where(column => !_used.Contains(column)).ToList();
        var levels = new List<(Role Role, LabelReader Reader, int Row)>();
        foreach (var role in _mapping.Across.OrderBy(role => role is Role.Country or Role.Group))
        {
            var reader = new LabelReader(role, _mapping);
            var row = Enumerable
                .Range(0, Headings.Rows.Count)
                .LastOrDefault(row => !levels.Exists(level => level.Row == row) && IsRowOf(reader, row, free), -1);
            if (row < 0)
            {
                Fault =
                    $"no row of the header has {TableMapping.NameOf(role)} labels across. "
                    + "Check 'across' in the pipeline file, or say under 'labels' what the headings mean";
                return;
            }

            levels.Add((role, reader, row));
        }

        var lowest = levels.Max(level => level.Row);
        foreach (var column in free)
        {
            List<(Role Role, Label Label)> labels =
            [
                .. levels.Select(level =>
                    (
                        level.Role,
                        level.Reader.Read(
                            level.Row == lowest
                                ? Headings.Above(lowest, column)
                                : Headings.Spanning(level.Row, column, free[0])
                        )
                    )
                ),
            ];
            if (labels.Exists(label => label.Label.IsSkipped))
            {
                continue;
            }

            if (labels.Select(label => label.Label.Fault).FirstOrDefault(fault => fault is not null) is { } fault)
            {
                Strays.Add(
                    (column, $"{Headings.Letters(column)} has numbers, but {fault} Or list the column under 'ignore'.")
                );
            }
            else
            {
                Values.Add(new PlannedColumn(column, Headings.NameOf(column), _mapping.Values!, labels));
            }
        }
    }

    private bool IsRowOf(LabelReader reader, int row, List<int> columns)
    {
        var labels = columns
            .Select(column => Headings.Rows[row][column])
            .Where(text => text.Length > 0)
            .Select(text => reader.Read(text))
            .ToList();
        var understood = labels.Count(label =>
            label is { Fault: null, IsSkipped: false } && label.Band != Band.All && label.Band != Band.Unknown
        );
        return understood >= 2 || (understood == 1 && labels.Count(label => label.Fault is not null) <= 2);
    }

    private string? Lack()
    {
        bool Holds(Measure measure) => Values.Exists(value => value.Kind.Measure == measure);

        var (byOrder, byParity) = (Has(Role.Order), Has(Role.Parity));
        var isPopulation = Holds(Measure.Population) || Holds(Measure.MidYearPopulation);
        (bool Applies, string Fault)[] checks =
        [
            (
                new[] { Role.Year, Role.Age, Role.Cohort }.Count(Has) < 2,
                $"nothing gives the {(Has(Role.Age) ? "year" : "age")}. "
                    + "Name its column under 'columns' in the pipeline file, or use 'across'"
            ),
            (
                Values.Count == 0,
                "no column holds values. Name one under 'columns' in the pipeline file, as in 'births: Live births'"
            ),
            (
                !Has(Role.Country),
                "nothing gives the country. Give the source a 'country', or name its column under 'columns'; "
                    + "'fertility init FILE --country CODE' drafts that"
            ),
            (
                byOrder && byParity,
                "there is both an order and a parity. Keep parity if the women are counted by it, and else order"
            ),
            (
                byParity && Holds(Measure.Rate),
                "a rate by parity is ambiguous. "
                    + "Map it as intensity if it divides by the women of that parity, and else by order"
            ),
            (
                !byParity && Holds(Measure.Census),
                "a census needs the women's parity. Name its column, or use 'across: parity'"
            ),
            (
                !byOrder && !byParity && Holds(Measure.Intensity),
                "intensities need a parity. Name its column, or map them as rate"
            ),
            (
                isPopulation && (byParity || Has(Role.Cohort)),
                "a population is read by year and age alone. "
                    + "Map women by parity as exposure, or as the women of a census"
            ),
        ];
        return Array.Find(checks, check => check.Applies).Fault;
    }
}
