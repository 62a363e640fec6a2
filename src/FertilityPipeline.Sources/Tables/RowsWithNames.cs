namespace FertilityPipeline.Sources.Tables;

/// <summary>R's write.table starts each row with its number in quotes, and gives that column no heading.</summary>
internal sealed class RowsWithNames(Rows rows) : Rows
{
    public override int? UnendedLine => rows.UnendedLine;

    private int Shift => rows.Line == 1 ? 1 : 0;

    public override Cell this[int column] => column < Shift ? default : rows[column - Shift];

    /// <summary>The quotes tell such a table from one whose decimal commas make a cell too many.</summary>
    public static bool AreIn(List<HeadLine> head) =>
        head is [{ Number: 1, Text: ['"', not '"', ..] } header, _, _, ..]
        && head.Skip(1)
            .All(line =>
                line.Text is ['"', ..]
                && line.Names is [[_, ..] name, ..]
                && name.All(char.IsAsciiDigit)
                && line.Names.Length <= header.Names.Length + 1
            )
        && head.Skip(1).DistinctBy(line => line.Names[0]).Count() == head.Count - 1
        && head.Exists(line => line.Names.Length > header.Names.Length);

    public override bool Next()
    {
        var hasRow = rows.Next();
        (Line, Count) = (rows.Line, rows.Count + Shift);
        return hasRow;
    }

    public override string? Finish() => rows.Finish();

    public override void Dispose() => rows.Dispose();
}
