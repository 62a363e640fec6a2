using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A row that is kept, for looking back at. Past its end, cells are empty.</summary>
internal sealed record TextRow(int Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static TextRow Of(Rows row) => new(row.Line, [.. Enumerable.Range(0, row.Count).Select(column => row[column].ToString())]);
}

/// <summary>A file as rows from its first line on, for layouts whose header is more than one line.</summary>
internal sealed record TextTable(InputFile File, char? Delimiter)
{
    /// <summary>Commas come last: they also stand in numbers and in prose.</summary>
    public static TextTable Of(InputFile file, FileHead head)
    {
        var counts = "\t;|,".Select(delimiter => (Delimiter: delimiter, Lines: head.Lines.Count(line => line.Text.Contains(delimiter)))).ToList();
        var most = counts.Max(count => count.Lines);
        return new TextTable(file, file.IsConverted ? '\t' : 4 * most <= head.Lines.Count ? null : counts.First(count => 3 * count.Lines >= 2 * most).Delimiter);
    }

    /// <summary>The first rows that are not empty.</summary>
    public List<TextRow> Top(Encoding encoding, int count)
    {
        var top = new List<TextRow>();
        using var stream = new CheckedStream(File.Open(), File);
        Read(stream, encoding, rows =>
        {
            for (var cells = 0L; top.Count < count && cells < InputLimits.CellsLookedAt && rows.Next(); cells += rows.Count + 1)
            {
                if (TextRow.Of(rows) is { Filled: > 0 } row)
                {
                    top.Add(row);
                }
            }
        });
        return top;
    }

    public void Read(Stream stream, Encoding encoding, Action<Rows> take)
    {
        using var lines = new LineReader(stream, encoding, File);
        using var rows = Rows.From(lines, Delimiter, File);
        take(rows);
    }
}
