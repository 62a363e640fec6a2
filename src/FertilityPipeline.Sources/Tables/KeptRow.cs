namespace FertilityPipeline.Sources.Tables;

/// <summary>A row that is kept, for looking back at. Past its end, cells are empty.</summary>
internal sealed class KeptRow
{
    private readonly object?[] _stored;

    public KeptRow(Rows row)
    {
        Line = row.Line;
        Cells = new string[row.Count];
        _stored = new object?[row.Count];
        for (var column = 0; column < row.Count; column++)
        {
            var cell = row[column];
            Cells[column] = cell.Text.ToString();
            _stored[column] = cell.Stored;
        }
    }

    public int Line { get; }

    /// <summary>As names. A value is read from <see cref="CellAt"/>.</summary>
    public string[] Cells { get; }

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public Cell CellAt(int column) =>
        _stored.ElementAtOrDefault(column) is { } stored ? Cell.Of(stored) : new Cell(this[column].AsSpan());
}
