namespace FertilityPipeline.Reporting;

/// <summary>Picks cells and rows from a frame.</summary>
internal static class FrameRows
{
    public static Cell CellAt(this Frame rows, int column, int row) =>
        rows.Columns[column] switch
        {
            TextColumn text => text[row],
            IntegerColumn integers => integers[row],
            var numbers => (Cell)((NumberColumn)numbers)[row],
        };

    /// <summary>Rows of an earlier version, with an empty column for each that the table has gained since.</summary>
    public static Frame WithColumnsOf(this Frame rows, TableSchema table)
    {
        var gained = table.Columns.Where(column => rows.Schema.IndexOf(column.Name) < 0).ToList();
        if (gained.Count == 0)
        {
            return rows;
        }

        var wide = new Frame(rows.Schema with { Columns = [.. rows.Schema.Columns, .. gained] });
        var blanks = gained.ConvertAll(column => column.Type == ColumnType.Text ? (Cell)"" : default);
        for (var row = 0; row < rows.RowCount; row++)
        {
            wide.Add([.. rows.Columns.Select((_, column) => rows.CellAt(column, row)), .. blanks]);
        }

        return wide;
    }

    public static Func<int, bool> Holds(this Frame rows, string column, string text)
    {
        var cells = rows.Text(column);
        return row => cells[row] == text;
    }

    /// <summary>
    /// One country's cohort rows from each method's last base year. Observed rows have none, and all stay.
    /// </summary>
    public static Frame FromLast(this Frame rows, string baseYear)
    {
        var (methods, years) = (rows.Text("method"), rows.Integers(baseYear));
        var last = Enumerable
            .Range(0, rows.RowCount)
            .AggregateBy(row => methods[row], 0, (year, row) => Math.Max(year, years[row] ?? 0))
            .ToDictionary();
        return rows.Where(row => (years[row] ?? 0) == last[methods[row]]);
    }
}
