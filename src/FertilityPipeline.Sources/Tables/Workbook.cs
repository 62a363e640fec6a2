using System.Text;
using ExcelDataReader;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>An xlsx workbook, with a table for each sheet. A formula gives the value that was saved with it.</summary>
internal sealed class Workbook : IContainer
{
    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        if (start is not [0x50, 0x4B, 3, 4, ..] || !(file.IsNamed || file.Extension is ".xlsx" or ".xlsm"))
        {
            return null;
        }

        var seekable = file.Seekable();
        using (var archive = ZipListing.TryOpen(seekable)!)
        {
            if (
                !archive.Entries.Any(entry =>
                    entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                return null;
            }

            // The workbook library checks neither sizes nor checksums.
            ZipListing.FilesIn(archive, seekable, []).ForEach(part => CheckedStream.Sha256Of(part));
        }

        try
        {
            return Sheets(seekable);
        }
        catch (Exception error) when (error is not (RefusedInputException or OutOfMemoryException))
        {
            throw file.Refusal(
                null,
                "the workbook is damaged. Open it in a spreadsheet program and save it again as xlsx."
            );
        }
    }

    private static List<Table> Sheets(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(file.Open());
        var wanted = file.Mapping.Sheets;
        var sheets = new List<Table>();
        var names = new List<string>();
        var cells = 0L;
        do
        {
            var name = reader.Name ?? "";
            names.Add(name);

            // A hidden sheet is often last year's copy or a calculation.
            var isWanted = wanted.Count == 0 ? reader.VisibleState == "visible" : IsAmong(name, wanted);
            if (!isWanted)
            {
                continue;
            }

            var sheet = file with
            {
                Path = reader.ResultsCount == 1 ? file.Path : $"{file.Path}[{name}]",
                Sheet = name,
                Extension = "",
            };
            cells += (long)reader.RowCount * reader.FieldCount;
            if (cells > InputLimits.CellsPerWorkbook || reader.RowCount > InputLimits.RowsPerSheet)
            {
                throw sheet.Refusal(
                    null,
                    Invariant(
                        $"spans more than the limit of {InputLimits.CellsPerWorkbook:N0} cells. "
                            + $"Delete the empty rows and columns, or save the table as CSV."
                    )
                );
            }

            var rows = RowsOf(reader, sheet);
            sheets.Add(reader.FieldCount == 1 ? new OneColumnSheet(sheet, rows) : new StoredTable(sheet, rows));
        } while (reader.NextResult());

        if (wanted.FirstOrDefault(name => !IsAmong(name, names)) is { } absent)
        {
            throw file.Refusal(
                null,
                $"there is no sheet {CellText.Quote(absent)}. "
                    + $"Choose among {string.Join(", ", names.Take(20).Select(name => CellText.Quote(name)))}."
            );
        }

        return sheets.Count > 0
            ? sheets
            : throw file.Refusal(
                null,
                "the workbook has no visible sheet. Name a hidden one with 'sheet' in a pipeline file."
            );
    }

    private static bool IsAmong(string sheet, IEnumerable<string> names) =>
        names.Any(name => TableMapping.Key(name) == TableMapping.Key(sheet));

    private static List<object?[]> RowsOf(IExcelDataReader reader, InputFile sheet)
    {
        var width = Math.Min(reader.FieldCount, InputLimits.Columns);
        var merged = new MergedCells(reader.MergeCells ?? []);
        var rows = new List<object?[]>();
        var blank = new object?[width];
        var textLength = 0L;
        while (reader.Read())
        {
            var line = rows.Count + 1;
            if (Enumerable.Range(width, reader.FieldCount - width).Any(column => reader.GetValue(column) is not null))
            {
                throw Rows.TooWide(sheet, line);
            }

            object?[] row = [.. Enumerable.Range(0, width).Select(reader.GetValue)];
            merged.Fill(row, rows.Count);
            textLength += StoredTable.TextLength(row);
            if (textLength > InputLimits.BytesPerSheet)
            {
                throw sheet.Refusal(
                    line,
                    Invariant(
                        $"the sheet holds more than the limit of {InputLimits.BytesPerSheet:N0} bytes of text. "
                            + $"Save the table as CSV."
                    )
                );
            }

            // Formatting can stretch a sheet over a million empty rows.
            rows.Add(Array.TrueForAll(row, value => value is null) ? blank : row);
        }

        return rows;
    }

    /// <summary>A merged label holds for all its rows, and is stored only in the first.</summary>
    private sealed class MergedCells(CellRange[] ranges)
    {
        private readonly ILookup<int, CellRange> _byFirstRow = ranges.ToLookup(range => range.FromRow);
        private readonly List<(CellRange Range, object? Value)> _open = [];

        public void Fill(object?[] row, int index)
        {
            _open.RemoveAll(cell => cell.Range.ToRow < index);
            var starting = _byFirstRow[index]
                .Where(range => range.FromColumn < row.Length)
                .Take(row.Length - _open.Count);
            _open.AddRange(starting.Select(range => (range, row[range.FromColumn])));

            // A number past the first column may be a value, and to repeat it would multiply it.
            foreach (var (range, value) in _open.Where(cell => cell.Value is string || cell.Range.FromColumn == 0))
            {
                row[range.FromColumn] = value;
            }
        }
    }
}
