using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Mapped;

/// <summary>
/// The last few rows of what may be a header. A merged cell that was saved as text fills only its first place.
/// </summary>
internal sealed class Headings(IReadOnlyList<KeptRow> rows)
{
    public const int MostRows = 4;

    private const string ByLetter = "column ";

    private readonly string[][] _keys =
    [
        .. rows.Select(row => Array.ConvertAll(row.Cells, cell => TableMapping.Key(cell))),
    ];

    public IReadOnlyList<KeptRow> Rows => rows;

    public int Width { get; } = rows.Max(row => row.Cells.Length);

    /// <summary>The name of a column that has no heading of its own.</summary>
    public static string Letters(int column) =>
        ByLetter + (column < 26 ? "" : (char)('A' + (column / 26) - 1)) + (char)('A' + (column % 26));

    /// <summary>
    /// The columns of that name in the lowest row that has it. Two rows' headings may be joined by " / ".
    /// </summary>
    public (int Row, int[] Columns) Find(string name)
    {
        var key = TableMapping.Key(name);
        var columns = Enumerable.Range(0, Width);
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            int[] found = [.. columns.Where(column => IsNamed(row, column, key))];
            if (found.Length > 0)
            {
                return (row, found);
            }
        }

        return (
            rows.Count - 1,
            key.StartsWith(ByLetter, StringComparison.Ordinal)
                ? [.. columns.Where(column => TableMapping.Key(Letters(column)) == key)]
                : []
        );
    }

    /// <summary>The nearest heading at or to the left of a column.</summary>
    public string Spanning(int row, int column, int leftmost = 0)
    {
        while (column > leftmost && rows[row][column].Length == 0)
        {
            column--;
        }

        return rows[row][column];
    }

    /// <summary>The lowest heading of a column, from a row up.</summary>
    public string Above(int row, int column) =>
        Enumerable.Range(0, row + 1).Select(above => rows[above][column]).LastOrDefault(text => text.Length > 0, "");

    /// <summary>A column's heading in each row. Those above the last may span it from the left.</summary>
    public IEnumerable<string> Over(int column, int leftmost) =>
        rows.Select((row, index) => index == rows.Count - 1 ? row[column] : Spanning(index, column, leftmost));

    public string NameOf(int column) => Above(rows.Count - 1, column) is { Length: > 0 } text ? text : Letters(column);

    public bool IsRepeatedBy(Rows row)
    {
        foreach (var heading in rows)
        {
            var column = 0;
            while (column < heading.Cells.Length && row[column].Text.SequenceEqual(heading.Cells[column]))
            {
                column++;
            }

            if (column == heading.Cells.Length)
            {
                return true;
            }
        }

        return false;
    }

    private bool IsNamed(int row, int column, string key)
    {
        if (column >= _keys[row].Length || _keys[row][column].Length == 0)
        {
            return false;
        }

        var mayJoinTwoRows = row > 0 && key.Contains(" / ", StringComparison.Ordinal);
        return _keys[row][column] == key
            || (mayJoinTwoRows && TableMapping.Key($"{Spanning(row - 1, column)} / {rows[row][column]}") == key);
    }
}
