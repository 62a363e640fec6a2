namespace FertilityPipeline.Storage;

/// <summary>Rows of a table in memory, by column.</summary>
internal sealed class Frame(TableSchema schema)
{
    private readonly Column[] _columns = [.. schema.Columns.Select(Column.For)];

    public TableSchema Schema => schema;

    public IReadOnlyList<Column> Columns => _columns;

    public int RowCount => _columns[0].Count;

    public TextColumn Text(string column) => (TextColumn)Named(column);

    public IntegerColumn Integers(string column) => (IntegerColumn)Named(column);

    public NumberColumn Numbers(string column) => (NumberColumn)Named(column);

    public void Add(params ReadOnlySpan<Cell> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, _columns.Length, nameof(row));
        for (var i = 0; i < row.Length; i++)
        {
            // A virtual call for each of a run's millions of cells would take longer than the adding.
            switch (_columns[i])
            {
                case TextColumn text:
                    text.Add(row[i]);
                    break;
                case NumberColumn numbers:
                    numbers.Add(row[i]);
                    break;
                case var integers:
                    ((IntegerColumn)integers).Add(row[i]);
                    break;
            }
        }
    }

    public void Append(Frame other) => Append(other, 0, other.RowCount);

    public void Append(Frame other, int start, int count)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            _columns[i].Append(other._columns[i], start, count);
        }
    }

    public void Append(Frame other, ReadOnlySpan<int> rows)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            _columns[i].Append(other._columns[i], rows);
        }
    }

    /// <summary>Makes room for this many more rows.</summary>
    public void Reserve(long rows) =>
        Array.ForEach(_columns, column => column.Reserve(checked(column.Count + (int)rows)));

    public void Clear()
    {
        foreach (var column in _columns)
        {
            column.Clear();
        }
    }

    /// <summary>Clears it, and hands its memory on. It spares the collector, and is never needed.</summary>
    public void Release() => Array.ForEach(_columns, column => column.Release());

    public void RemoveFirst(int rows)
    {
        for (var i = 0; i < _columns.Length && rows > 0; i++)
        {
            _columns[i].RemoveFirst(rows);
        }
    }

    public Frame Where(Func<int, bool> keepsRow) => Take([.. Enumerable.Range(0, RowCount).Where(keepsRow)]);

    public Frame Sorted() => Take(RowOrder.Of(this));

    public Frame Take(ReadOnlySpan<int> rows)
    {
        var taken = new Frame(schema);
        taken.Append(this, rows);
        return taken;
    }

    private Column Named(string column) =>
        schema.IndexOf(column) is >= 0 and var index
            ? _columns[index]
            : throw new ArgumentException($"{schema.Name} has no column {column}.", nameof(column));
}
