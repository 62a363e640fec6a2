namespace FertilityPipeline.Storage;

internal abstract class Column
{
    public int Count { get; protected set; }

    public static Column For(ColumnType type) =>
        type switch
        {
            ColumnType.Text => new Column<string>(),
            ColumnType.Integer => new Column<int?>(),
            _ => new Column<double?>(),
        };

    public void Clear() => Count = 0;

    /// <summary>Makes room for this many rows in all.</summary>
    public abstract void Reserve(int rows);

    public abstract void Append(Column other, int start, int count);

    public abstract void Append(Column other, ReadOnlySpan<int> rows);
}

internal sealed class Column<T> : Column
{
    private T[] _values = [];

    public Memory<T> Memory => _values.AsMemory(0, Count);

    public Span<T> Span => _values.AsSpan(0, Count);

    public T this[int row] => row < Count ? _values[row] : throw new ArgumentOutOfRangeException(nameof(row));

    public void Add(T value)
    {
        MakeRoom(1);
        _values[Count++] = value;
    }

    /// <summary>Adds rows, for the caller to fill.</summary>
    public Span<T> Extend(int rows)
    {
        MakeRoom(rows);
        Count += rows;
        return _values.AsSpan(Count - rows, rows);
    }

    public override void Reserve(int rows) => Array.Resize(ref _values, Math.Max(rows, _values.Length));

    public override void Append(Column other, int start, int count) =>
        ((Column<T>)other).Span.Slice(start, count).CopyTo(Extend(count));

    public override void Append(Column other, ReadOnlySpan<int> rows)
    {
        var source = ((Column<T>)other).Span;
        var target = Extend(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            target[i] = source[rows[i]];
        }
    }

    private void MakeRoom(int rows)
    {
        if (Count + rows > _values.Length)
        {
            Reserve(Math.Max(Count + rows, Math.Max(16, 2 * _values.Length)));
        }
    }
}
