using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Files;
using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Breakdowns;

/// <summary>
/// Tells which of the columns that a layout does not read break its values down, by sex, marital status or anything
/// else. Of such a column the total is taken. Without one the table is refused, since a part would pass for the whole.
/// </summary>
internal sealed class UnreadColumns
{
    /// <summary>A column with more different labels holds notes or values.</summary>
    private const int MostLabels = 200;

    private readonly ColumnUse _use;
    private readonly Dictionary<int, Column> _columns;
    private int _rows;

    private UnreadColumns(ColumnUse use, IEnumerable<int> unread)
    {
        _use = use;
        _columns = unread.ToDictionary(index => index, index => new Column(use.Names[index]));
    }

    /// <summary>The label to read of each breakdown, by its column.</summary>
    public Dictionary<int, string> Totals { get; } = [];

    /// <summary>Names a breakdown that has no total, and says what to do.</summary>
    public string? Fault { get; private set; }

    /// <param name="use">The layout's columns.</param>
    /// <param name="mapping">Its <c>where</c> and <c>ignore</c> settle the columns that they name.</param>
    /// <param name="open">Gives the rows below the header, as often as needed.</param>
    public static UnreadColumns Of(ColumnUse use, TableMapping mapping, Func<Rows> open)
    {
        var settled = mapping.Where.Keys.Concat(mapping.Ignored).Select(name => TableMapping.Key(name)).ToHashSet();
        var unread = use
            .Unread.Where(index => use.Names[index].Length > 0)
            .ToLookup(index => settled.Contains(TableMapping.Key(use.Names[index])));

        // Rows that differ under 'where' are not the same cell.
        var survey = new UnreadColumns(use with { Labels = [.. use.Labels, .. unread[true]] }, unread[false]);
        if (survey._columns.Count > 0)
        {
            using var rows = open();
            survey.Look(rows);
            survey.Judge();
        }

        return survey;
    }

    /// <summary>Says which rows are read, unless that is all of them.</summary>
    public QualityNote? Note(InputFile file)
    {
        var chosen = Totals
            .Where(total => _columns[total.Key].Labels.Count > 1)
            .Select(total => $"{CellText.Quote(total.Value)} under {CellText.Quote(_use.Names[total.Key])}")
            .ToList();
        return chosen.Count == 0
            ? null
            : new(
                null,
                "rows_ignored",
                Severity.Info,
                $"Of {file.ShortName}, only the rows with {string.Join(" and ", chosen)} are read."
            );
    }

    public static string WithoutTotal(string name, IReadOnlyCollection<string> labels)
    {
        var shown = string.Join(", ", labels.Take(6).Select(label => CellText.Quote(label)));
        var example = $"'where: {{{CellText.Quote(name).Replace('\'', '"')}: [{shown.Replace('\'', '"')}]}}'";
        return $"the table is broken down by {CellText.Quote(name)} ({shown}"
            + $"{(labels.Count > 6 ? " and others" : "")}), and has no rows for the whole. Give it with its total. "
            + $"Or, if these rows are what you want, add them up with {example} in a pipeline file";
    }

    /// <summary>
    /// Cells are compared in the first rows. A breakdown is followed to the end, where its total may stand.
    /// </summary>
    private void Look(Rows rows)
    {
        var firstRows = new Dictionary<string, string[]>();
        var labels = new string[_use.Labels.Length];
        while (rows.Next())
        {
            var isEarly = (long)_rows * _use.Names.Count < InputLimits.CellsLookedAt;
            if (!isEarly && !_columns.Values.Any(column => IsBreakdown(column) && TotalOf(column) is null))
            {
                return;
            }

            if (rows.Filled() > 1 && _use.Values.Any(index => ValueGate.IsNumber(rows[index])))
            {
                string[] own = [.. _columns.Select(column => column.Value.See(rows[column.Key]))];
                if (isEarly)
                {
                    _rows++;
                    Compare(own, firstRows, CellOf(rows, labels));
                }
            }
        }
    }

    /// <summary>A blank label is the one above it, as under a merged cell.</summary>
    private string CellOf(Rows row, string[] labels)
    {
        foreach (var (place, index) in _use.Labels.Index())
        {
            labels[place] = row[index].IsEmpty ? labels[place] : row[index].Text.ToString();
        }

        return string.Join('\n', labels);
    }

    private void Compare(string[] own, Dictionary<string, string[]> firstRows, string cell)
    {
        if (!firstRows.TryAdd(cell, own))
        {
            foreach (var (place, column) in _columns.Values.Index())
            {
                column.RowsToldApart += own[place] == firstRows[cell][place] ? 0 : 1;
            }
        }
    }

    /// <summary>A few repeated cells are slips, or several labels for the unknown.</summary>
    private bool TellsCellsApart(Column column) =>
        4 * column.RowsToldApart > _rows && column.Labels.Count <= MostLabels;

    private static bool IsNamedBreakdown(Column column) =>
        column.Labels.Count is > 0 and <= MostLabels
        && (BreakdownWords.NamesBreakdown(column.Name) || column.Labels.All(BreakdownWords.IsPart));

    private bool IsBreakdown(Column column) => IsNamedBreakdown(column) || TellsCellsApart(column);

    private string? TotalOf(Column column)
    {
        var total = column.Labels.Find(BreakdownWords.IsTotal);
        var female = column.Labels.Find(label => Labels.SexOf(new Cell(label)) == Sex.Female);
        return _use.Counted switch
        {
            _ when female is null && !BreakdownWords.NamesSex(column.Name) => total,
            Counted.Births => total,
            Counted.Women => female,
            Counted.Rates => female ?? total,
            _ => column.Labels.Count == 1 ? female ?? total : null,
        };
    }

    private void Judge()
    {
        var breakdowns = _columns.Where(column => IsBreakdown(column.Value)).ToList();
        foreach (var (index, column) in breakdowns)
        {
            if (TotalOf(column) is { } total)
            {
                Totals[index] = total;
            }
        }

        // A column of codes or notes beside a breakdown tells the same cells apart, and needs no total of its own.
        var lacking = breakdowns.Where(column => !Totals.ContainsKey(column.Key)).Select(column => column.Value);
        var unsettled = lacking.Where(column =>
            Totals.Count == 0 || (IsNamedBreakdown(column) && !column.HoldsNumbers)
        );
        if (unsettled.OrderBy(column => (column.HoldsNumbers, !IsNamedBreakdown(column))).FirstOrDefault() is { } first)
        {
            Fault = $"{WithoutTotal(first.Name, first.Labels)}; if the column is only a note, list it under 'ignore'.";
        }
    }

    private sealed class Column(string name)
    {
        private readonly HashSet<string> _seen = new(StringComparer.OrdinalIgnoreCase);

        public string Name => name;

        /// <summary>In the order in which they first stand.</summary>
        public List<string> Labels { get; } = [];

        public int RowsToldApart { get; set; }

        public bool HoldsNumbers => Labels.TrueForAll(label => ValueGate.IsNumber(new Cell(label)));

        public string See(Cell cell)
        {
            var label = cell.Text.ToString();
            if (Labels.Count <= MostLabels && !CellWords.IsMissing(label) && _seen.Add(label))
            {
                Labels.Add(label);
            }

            return label;
        }
    }
}
