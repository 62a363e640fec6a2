using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;

namespace FertilityPipeline.Sources.Drafting;

/// <summary>
/// Says what each column of labels is. One without a role of ours matters only if it tells apart rows that the others
/// do not, which a code beside its name, or a note, never does.
/// </summary>
internal sealed class LabelColumns
{
    private readonly TableSketch _table;
    private readonly List<int> _free;

    /// <summary>For each row, a number that it shares with the rows that have the same labels so far.</summary>
    private int[] _cells;

    /// <param name="table">The table.</param>
    /// <param name="spread">Its columns under headings that hold labels.</param>
    /// <param name="given">The roles that those headings, or the sheets' names, have.</param>
    public LabelColumns(TableSketch table, HashSet<int> spread, IReadOnlyCollection<Role> given)
    {
        _table = table;
        _cells = new int[table.Body.Count];
        Others =
        [
            .. Enumerable
                .Range(0, table.Headings.Width)
                .Where(column => !spread.Contains(column) && table.Labels(column).Count > 0),
        ];
        if (table.AgeColumn is { } ages)
        {
            Take(Role.Age, ages);
        }

        var unnumbered = Others.FindAll(column =>
            !table.NumbersTheRows(column) || TableWords.NamesOrder(Heading(column))
        );
        _free =
        [
            .. unnumbered.Where(column => !table.IsNumeric(column) || RecursAtAllAges(column)).OrderBy(table.IsNumeric),
        ];
        Values = [.. unnumbered.Except(_free).Where(column => !FollowsAge(column))];
        TakeFirst(Role.Cohort, column => TableWords.NamesCohort(Heading(column)) && AreYears(column));
        if (
            !given.Contains(Role.Year)
            && !TakeFirst(Role.Year, column => TableWords.NamesYear(Heading(column)) && AreYears(column))
        )
        {
            TakeFirst(Role.Year, column => AreYears(column) && !TableWords.NamesPlace(Heading(column)));
        }

        if (!given.Contains(Role.Order) && !given.Contains(Role.Parity))
        {
            _ =
                TakeFirst(Role.Parity, column =>
                    TableWords.NamesParity(Heading(column)) && TableSketch.AreOrders(table.Labels(column))
                ) || TakeFirst(Role.Order, AreOrders);
        }

        var finestPlace = _free
            .Where(column =>
                TableWords.NamesPlace(Heading(column)) && !table.Labels(column).Exists(BreakdownWords.IsPart)
            )
            .OrderBy(column => (table.IsNumeric(column), -table.Labels(column).Count));
        TakeFirst(Role.Country, column => column == finestPlace.FirstOrDefault(-1));
        TakeFirst(Role.Flags, column => Heading(column).Contains("flag", StringComparison.OrdinalIgnoreCase));
        Constants = _free.FindAll(column => table.Labels(column).Count == 1 && table.Body[0][column].Length > 0);
        Breakdowns = _free.Except(Constants).Where(TellsRowsApart).ToList();
        Others.RemoveAll(Breakdowns.Contains);
    }

    public Dictionary<Role, int> Roles { get; } = [];

    /// <summary>The columns of numbers that may be what the table counts.</summary>
    public List<int> Values { get; }

    /// <summary>Those with one label for the whole table.</summary>
    public List<int> Constants { get; }

    /// <summary>Those that tell rows apart, and have no role.</summary>
    public List<int> Breakdowns { get; }

    /// <summary>All that have neither a role nor are breakdowns.</summary>
    public List<int> Others { get; }

    /// <summary>Whether the reader must see a column, to refuse a table that is of a part alone.</summary>
    public bool MayShowAPart(int column) =>
        !_table.IsNumeric(column)
        && (BreakdownWords.NamesBreakdown(Heading(column)) || _table.Labels(column).TrueForAll(BreakdownWords.IsPart));

    private string Heading(int column) => _table.Headings.NameOf(column);

    private bool AreYears(int column) => TableSketch.Most(_table.Labels(column), TableSketch.IsYear);

    /// <summary>Bare numbers from 1 up are as likely to be the codes of regions.</summary>
    private bool AreOrders(int column) =>
        TableSketch.AreOrders(_table.Labels(column))
        && (
            TableWords.NamesOrder(Heading(column))
            || TableSketch.Most(_table.Labels(column), label =>
                !TableSketch.IsNumber(label) && BandLabels.Order(label, isParity: false) is not null
            )
        );

    /// <summary>A year or a code stands beside every age, and a count beside few.</summary>
    private bool RecursAtAllAges(int column) =>
        _table.AgeColumn is not { } ages
        || 2L * _cells.Zip(Filled(column)).Distinct().Count()
            > (long)_table.Labels(ages).Count * _table.Labels(column).Count;

    /// <summary>As the age's own code does, in a table that has each age several times.</summary>
    private bool FollowsAge(int column) =>
        _cells.Distinct().Count() is var ages
        && _cells.Length >= 2 * ages
        && _cells.Zip(Filled(column)).Distinct().Count() == ages
        && TableWords.NamesAge(Heading(column));

    /// <summary>A blank label is the one above it, as under a merged cell.</summary>
    private IEnumerable<string> Filled(int column)
    {
        var label = "";
        foreach (var row in _table.Body)
        {
            yield return label = row[column].Length > 0 ? row[column] : label;
        }
    }

    private bool TakeFirst(Role role, Predicate<int> fits)
    {
        var place = _free.FindIndex(fits);
        if (place >= 0)
        {
            Take(role, _free[place]);
            _free.RemoveAt(place);
        }

        return place >= 0;
    }

    private void Take(Role role, int column)
    {
        Roles[role] = column;
        Others.Remove(column);
        _cells = PartedBy(column);
    }

    /// <summary>A few rows that repeat a cell are slips, or several labels for the unknown.</summary>
    private bool TellsRowsApart(int column)
    {
        var parted = PartedBy(column);
        var tells = parted.Max() + 1 > 1.1 * (_cells.Max() + 1);
        _cells = tells ? parted : _cells;
        return tells;
    }

    private int[] PartedBy(int column)
    {
        var numbers = new Dictionary<(int, string), int>();
        return
        [
            .. _cells
                .Zip(Filled(column))
                .Select(cell => numbers.TryAdd(cell, numbers.Count) ? numbers.Count - 1 : numbers[cell]),
        ];
    }
}
