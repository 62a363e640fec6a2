using FertilityPipeline.Sources.Cells;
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

    /// <summary>By country and year as written: the line of its first row, and the labels that its rows have.</summary>
    private readonly Dictionary<
        (string? Country, string? Year),
        (int Line, HashSet<(int Column, string Label)> Labels)
    > _series = [];
    private int _rows;

    private UnreadColumns(ColumnUse use, IEnumerable<int> unread)
    {
        _use = use;
        _columns = unread.ToDictionary(index => index, index => new Column(use.Names[index]));
    }

    /// <summary>
    /// The labels to read of each breakdown, by its column. A blank one says that the row is no part.
    /// </summary>
    public Dictionary<int, string[]> Totals { get; } = [];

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

    /// <summary>
    /// Once the rows are read: says which those were, and of which countries and years there were only parts.
    /// </summary>
    public void Report(FileCells cells)
    {
        var file = cells.File;
        foreach (var (index, totals) in Totals.Where(total => _columns[total.Key].Labels.Except(total.Value).Any()))
        {
            var column = _columns[index];
            var note =
                $"Of {file.ShortName}, "
                + $"only the rows with {CellText.Quote(totals[0])} under {CellText.Quote(column.Name)} are read.";
            cells.Kept.ToList().ForEach(country => country.Notes.Add(new(null, "rows_ignored", Severity.Info, note)));
            foreach (var years in _series.GroupBy(series => series.Key.Country))
            {
                var lacking = years
                    .Where(year => !totals.Any(total => year.Value.Labels.Contains((index, TableMapping.Key(total)))))
                    .ToList();
                var written = years.Key ?? file.Country ?? "";
                if (lacking.Count == 0 || !CellWords.IsCountry(written) || cells.Enter(written) is not { } country)
                {
                    continue;
                }

                if (lacking.Count == years.Count())
                {
                    country.Fail(
                        lacking[0].Value.Line,
                        $"{WithoutTotal(column.Name, [.. column.Labels.Except(totals)])}."
                    );
                    continue;
                }

                foreach (
                    var year in lacking
                        .Select(series => YearLabel.Read(series.Key.Year)?.Year)
                        .OfType<int>()
                        .Where(cells.KeepsYear)
                )
                {
                    country.Warn(
                        year,
                        "missing_values",
                        $"The year is left out of {file.ShortName}: it has only parts under "
                            + $"{CellText.Quote(column.Name)}. Add the rows with {CellText.Quote(totals[0])}."
                    );
                }
            }
        }
    }

    public static string WithoutTotal(string name, IReadOnlyCollection<string> labels)
    {
        var shown = string.Join(", ", labels.Take(6).Select(label => CellText.Quote(label)));
        static string AsYaml(string text) => $"\"{CellText.Quote(text.Replace('"', '\'').Replace('\\', '/'))[1..^1]}\"";
        var example = $"'where: {{{AsYaml(name)}: [{string.Join(", ", labels.Take(6).Select(AsYaml))}]}}'";
        return $"the table is broken down by {CellText.Quote(name)} ({shown}"
            + $"{(labels.Count > 6 ? " and others" : "")}), and has no rows for the whole. Give it with its total. "
            + $"Or, if these rows are what you want, add them up with {example} in a pipeline file. "
            + "If one of them is the total, list that alone";
    }

    /// <summary>
    /// Cells are compared in the first rows. A breakdown is followed to the end.
    /// </summary>
    private void Look(Rows rows)
    {
        var firstRows = new Dictionary<string, string[]>();
        var labels = new string[_use.Labels.Length];
        while (rows.Next())
        {
            var isEarly = (long)_rows * _use.Names.Count < InputLimits.CellsLookedAt;
            if (!isEarly && !_columns.Values.Any(IsBreakdown))
            {
                return;
            }

            if (rows.Filled() > 1 && _use.Values.Any(index => ValueGate.IsNumber(rows[index])))
            {
                string[] own = [.. _columns.Select(column => column.Value.See(rows[column.Key]))];
                var cell = CellOf(rows, labels);
                SeeSeries(labels, own, rows.Line);
                if (isEarly)
                {
                    _rows++;
                    Compare(own, firstRows, cell);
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

    private void SeeSeries(string[] labels, string[] own, int line)
    {
        string? LabelIn(int? column) => column is { } index ? labels[Array.IndexOf(_use.Labels, index)] : null;
        var key = (LabelIn(_use.Country), LabelIn(_use.Year));
        _series.TryAdd(key, (line, []));
        foreach (var (column, label) in _columns.Zip(own).Where(pair => pair.First.Value.Labels.Count <= MostLabels))
        {
            _series[key].Labels.Add((column.Key, TableMapping.Key(label)));
        }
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

    private List<string> TotalsOf(Column column)
    {
        var totals = column.Labels.FindAll(BreakdownWords.IsTotal);
        if (totals.Count == 0 && column.Labels.FindAll(BreakdownWords.StartsLikeTotal) is [var only])
        {
            totals.Add(only);
        }

        var female = column.Labels.FindAll(label => Labels.SexOf(new Cell(label)) == Sex.Female);
        var femaleOrTotals = female.Count > 0 ? female : totals;
        return _use.Counted switch
        {
            _ when female.Count == 0 && !BreakdownWords.NamesSex(column.Name) => totals,
            _ when BreakdownWords.NamesSexOfChild(column.Name) => totals,
            Counted.Births => totals,
            Counted.Women => female,
            Counted.Rates => femaleOrTotals,
            _ => femaleOrTotals.Count == column.Labels.Count ? femaleOrTotals : [],
        };
    }

    private void Judge()
    {
        var breakdowns = _columns.Where(column => IsBreakdown(column.Value)).ToList();
        foreach (var (index, column) in breakdowns)
        {
            if (TotalsOf(column) is { Count: > 0 } totals)
            {
                Totals[index] = [.. totals.Order(StringComparer.Ordinal), ""];
            }
        }

        // A column of codes or notes beside a breakdown tells the same cells apart, and needs no total of its own.
        var lacking = breakdowns.Where(column => !Totals.ContainsKey(column.Key)).Select(column => column.Value);
        var unsettled = lacking.Where(column =>
            Totals.Count == 0 || (IsNamedBreakdown(column) && !column.HoldsNumbers)
        );
        if (unsettled.OrderBy(column => (column.HoldsNumbers, !IsNamedBreakdown(column))).FirstOrDefault() is { } first)
        {
            Fault =
                $"{WithoutTotal(first.Name, first.Labels)}; if the column is only a note, list it under 'ignore'. "
                + "To compare its labels, name it as 'group' under 'columns'.";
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
