namespace FertilityPipeline.Reporting;

/// <summary>Some of a row's cells, compared by value.</summary>
internal readonly struct RowKey(Cell[] cells) : IEquatable<RowKey>
{
    public Cell[] Cells => cells;

    public static RowKey Of(Frame rows, int[] columns, int row)
    {
        var cells = new Cell[columns.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = rows.CellAt(columns[i], row);
        }

        return new RowKey(cells);
    }

    public bool StartsLike(RowKey other, int count)
    {
        for (var i = 0; i < count; i++)
        {
            if (cells[i].Text != other.Cells[i].Text || cells[i].Number != other.Cells[i].Number)
            {
                return false;
            }
        }

        return true;
    }

    public bool Equals(RowKey other) => StartsLike(other, cells.Length);

    public override bool Equals(object? obj) => obj is RowKey other && Equals(other);

    public override int GetHashCode() =>
        cells.Aggregate(0, (hash, cell) => HashCode.Combine(hash, cell.Text, cell.Number));
}
