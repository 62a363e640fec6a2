using System.Buffers;
using System.Runtime.CompilerServices;

namespace FertilityPipeline.Storage;

/// <summary>
/// One column's rows. Each kind holds them as plain integers, which the collector need not trace, and which go to and
/// from Parquet almost as they are.
/// </summary>
internal abstract class Column
{
    public int Count { get; protected set; }

    public static Column For(ColumnSpec spec) =>
        spec.Type switch
        {
            ColumnType.Text => new TextColumn(spec.Name),
            ColumnType.Integer => new IntegerColumn(),
            _ => new NumberColumn(),
        };

    public void Clear() => Count = 0;

    /// <summary>Clears it, and hands its memory on to other columns.</summary>
    public abstract void Release();

    public abstract void RemoveFirst(int rows);

    /// <summary>Makes room for this many rows in all.</summary>
    public abstract void Reserve(int rows);

    public abstract void Append(Column other, int start, int count);

    public abstract void Append(Column other, ReadOnlySpan<int> rows);
}

/// <typeparam name="TRaw">What stands for a row's value.</typeparam>
internal abstract class Column<TRaw> : Column
    where TRaw : unmanaged
{
    private TRaw[] _raw = [];

    /// <summary>Valid until the column grows or is released. Its memory may then be another thread's.</summary>
    public Span<TRaw> Raw => _raw.AsSpan(0, Count);

    /// <summary>Adds rows, for the caller to fill.</summary>
    public Span<TRaw> Extend(int rows)
    {
        if (Count + rows > _raw.Length)
        {
            Grow(rows);
        }

        Count += rows;
        return _raw.AsSpan(Count - rows, rows);
    }

    public sealed override void Reserve(int rows)
    {
        if (rows > _raw.Length)
        {
            var larger = IsPooled(rows) ? ArrayPool<TRaw>.Shared.Rent(rows) : GC.AllocateUninitializedArray<TRaw>(rows);
            Raw.CopyTo(larger);
            Replace(larger);
        }
    }

    public sealed override void Release()
    {
        Clear();
        Replace([]);
    }

    public sealed override void RemoveFirst(int rows)
    {
        Raw[rows..].CopyTo(_raw);
        Count -= rows;
    }

    public override void Append(Column other, int start, int count)
    {
        var target = Extend(count);
        ((Column<TRaw>)other).Raw.Slice(start, count).CopyTo(target);
    }

    public override void Append(Column other, ReadOnlySpan<int> rows)
    {
        var target = Extend(rows.Length);
        var source = ((Column<TRaw>)other).Raw;
        for (var i = 0; i < rows.Length; i++)
        {
            target[i] = source[rows[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void AddRaw(TRaw raw)
    {
        if (Count == _raw.Length)
        {
            Grow(1);
        }

        _raw[Count++] = raw;
    }

    private static bool IsPooled(int rows) => rows is > 1 << 8 and <= 1 << 18;

    private void Replace(TRaw[] raw)
    {
        if (IsPooled(_raw.Length))
        {
            ArrayPool<TRaw>.Shared.Return(_raw);
        }

        _raw = raw;
    }

    private void Grow(int rows) => Reserve(Math.Max(Count + rows, Math.Max(16, 2 * _raw.Length)));
}

/// <summary>Years, ages and counts.</summary>
internal sealed class IntegerColumn : Column<int>
{
    /// <summary>It sorts first, as nulls do.</summary>
    public const int Null = int.MinValue;

    public int? this[int row]
    {
        get => Raw[row] is not Null and var value ? value : null;
        set => Raw[row] = value ?? Null;
    }

    public void Add(in Cell cell) => AddRaw(cell.Number is { } number ? (int)number : Null);

    public void Repeat(int? value, int rows) => Extend(rows).Fill(value ?? Null);
}

/// <summary>Doubles, by their bits.</summary>
internal sealed class NumberColumn : Column<long>
{
    /// <summary>A NaN that no arithmetic gives, so that a fault's NaN never passes for a null.</summary>
    public const long Null = 0x7FF8_0000_4E55_4C4C;

    public IEnumerable<double?> Values => Enumerable.Range(0, Count).Select(row => this[row]);

    public double? this[int row]
    {
        get => Raw[row] is not Null and var bits ? BitConverter.Int64BitsToDouble(bits) : null;
        set => Raw[row] = RawOf(value);
    }

    public static long RawOf(double? value) => value is { } number ? BitConverter.DoubleToInt64Bits(number) : Null;

    public void Add(in Cell cell) => AddRaw(RawOf(cell.Number));

    public void Repeat(double? value, int rows) => Extend(rows).Fill(RawOf(value));
}
