namespace FertilityPipeline.Reporting;

/// <summary>Picks cells and rows from a frame.</summary>
internal static class FrameRows
{
    public static Cell CellAt(this Frame rows, int column, int row) =>
        rows.Columns[column] switch
        {
            Column<string> text => text[row],
            Column<int?> integers => integers[row],
            var numbers => (Cell)((Column<double?>)numbers)[row],
        };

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
