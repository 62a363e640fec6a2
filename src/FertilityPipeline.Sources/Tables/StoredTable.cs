using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A table whose container stores each value with its type. <see cref="Cell.Of"/> says which types.</summary>
internal sealed class StoredTable : Table
{
    private readonly IEnumerable<object?[]> _rows;

    /// <param name="file">Where it is from.</param>
    /// <param name="rows">Each enumeration starts at line 1, and may fill the same array again for each row.</param>
    public StoredTable(InputFile file, IEnumerable<object?[]> rows)
        : base(file)
    {
        _rows = rows;
        foreach (var (index, row) in rows.Take(MostHeadLines).Index().TakeWhile(_ => !IsHeadFull))
        {
            RefuseLongRow(row, index + 1, file);
            var texts = Array.ConvertAll(row, value => Cell.Of(value).Text.ToString());
            if (Array.Exists(texts, text => text.Length > 0))
            {
                Head.Add(new HeadLine(index + 1, string.Join('\t', texts).Trim(), texts));
            }
        }
    }

    public static long TextLength(object?[] row) => row.Sum(value => value is string text ? text.Length : 0L);

    public override Rows AllRows() => new StoredRows(_rows, skipped: 0, File);

    public override Rows RowsBelow(HeadLine header) => new StoredRows(_rows, header.Number, File);

    private static void RefuseLongRow(object?[] row, int line, InputFile file)
    {
        if (TextLength(row) > InputLimits.LineLength)
        {
            throw file.Refusal(
                line,
                Invariant(
                    $"the row has more than the limit of {InputLimits.LineLength:N0} characters. "
                        + $"Keep only the columns with the data."
                )
            );
        }
    }

    private sealed class StoredRows : Rows
    {
        private readonly IEnumerator<object?[]> _rows;
        private readonly InputFile _file;

        public StoredRows(IEnumerable<object?[]> rows, int skipped, InputFile file)
        {
            _rows = rows.Skip(skipped).GetEnumerator();
            _file = file;
            Line = skipped;
        }

        public override Cell this[int column] => column < Count ? Cell.Of(_rows.Current[column]) : default;

        public override bool Next()
        {
            if (!_rows.MoveNext())
            {
                return false;
            }

            Line++;
            Count = _rows.Current.Length;
            RefuseLongRow(_rows.Current, Line, _file);
            return IsWithinWidth(_file);
        }

        public override void Dispose() => _rows.Dispose();
    }
}
