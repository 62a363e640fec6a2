namespace FertilityPipeline.Storage;

internal enum ColumnType
{
    Text,
    Integer,
    Number,
}

internal sealed record ColumnSpec(string Name, ColumnType Type, bool IsNullable = false)
{
    public static ColumnSpec Text(string name) => new(name, ColumnType.Text);

    public static ColumnSpec Integer(string name, bool isNullable = false) => new(name, ColumnType.Integer, isNullable);

    public static ColumnSpec Number(string name) => new(name, ColumnType.Number, IsNullable: true);
}

/// <summary>The columns of a table. Its rows are sorted by the first <paramref name="KeyCount"/> of them.</summary>
internal record TableSchema(string Name, int KeyCount, IReadOnlyList<ColumnSpec> Columns)
{
    /// <summary>-1 if there is no such column.</summary>
    public int IndexOf(string column)
    {
        for (var i = 0; i < Columns.Count; i++)
        {
            if (Columns[i].Name == column)
            {
                return i;
            }
        }

        return -1;
    }
}
