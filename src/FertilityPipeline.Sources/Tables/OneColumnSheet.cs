using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A spreadsheet program opens an HFD file with each whole line in one cell. Below a header, such cells are parted at
/// their spaces.
/// </summary>
internal sealed class OneColumnSheet : Table
{
    private readonly StoredTable _cells;
    private readonly TextTable _lines;

    public OneColumnSheet(InputFile sheet, List<object?[]> rows)
        : base(sheet)
    {
        var text = Encoding.UTF8.GetBytes(string.Concat(rows.Select(row => $"{Cell.Of(row[0]).Text}\n")));
        var textFile = new InputFile(sheet.Rank, sheet.Path, sheet.Country, () =>
            new MemoryStream(text, writable: false)
        );
        _cells = new StoredTable(sheet, rows);
        _lines = new TextTable(textFile, delimiters: "");
        Head.AddRange(_lines.Head);
    }

    public override Rows AllRows() => _cells.AllRows();

    public override Rows RowsBelow(HeadLine header) => _lines.RowsBelow(header);
}
