using System.Text;
using ExcelDataReader;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The sheets of an xlsx workbook as text. A formula gives the value that was saved with it.</summary>
internal static class Workbook
{
    /// <returns>Null if the zip is no workbook.</returns>
    public static List<InputFile>? SheetsOf(InputFile file)
    {
        using (var archive = ZipListing.TryOpen(file)!)
        {
            if (!archive.Entries.Any(entry => entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)))
            {
                return null;
            }

            // The workbook library checks neither sizes nor checksums.
            foreach (var part in ZipListing.FilesIn(archive, file, []))
            {
                using var stream = new CheckedStream(part.Open(), part);
                stream.Finish();
            }
        }

        try
        {
            return Convert(file);
        }
        catch (Exception error) when (error is not RefusedInputException)
        {
            throw file.Refusal(null, "the workbook is damaged. Open it in a spreadsheet program and save it again as xlsx.");
        }
    }

    private static List<InputFile> Convert(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(file.Open());
        var (sheets, names, wanted, cells) = (new List<InputFile>(), new List<string>(), file.Mapping.Sheets, 0L);
        do
        {
            var name = reader.Name ?? "";
            names.Add(name);

            // A hidden sheet is often last year's copy or a calculation.
            if (wanted.Count == 0 ? reader.VisibleState != "visible" : !wanted.Any(one => TableMapping.Key(one) == TableMapping.Key(name)))
            {
                continue;
            }

            var sheet = file with { Path = reader.ResultsCount == 1 ? file.Path : $"{file.Path}[{name}]", Sheet = name, Extension = "", Mapping = file.Mapping with { Encoding = Encoding.UTF8 } };
            cells += (long)reader.RowCount * reader.FieldCount;
            var text = cells <= InputLimits.CellsPerWorkbook && reader.RowCount <= InputLimits.RowsPerSheet ? TextOf(reader, sheet)
                : throw sheet.Refusal(null, Invariant($"spans more than the limit of {InputLimits.CellsPerWorkbook:N0} cells. Delete the empty rows and columns, or save the table as CSV."));
            sheets.Add(sheet with { Open = () => new MemoryStream(text, writable: false) });
        }
        while (reader.NextResult());

        return wanted.FirstOrDefault(one => !names.Exists(name => TableMapping.Key(one) == TableMapping.Key(name))) is { } absent
            ? throw file.Refusal(null, $"there is no sheet {CellText.Quote(absent)}. Choose among {string.Join(", ", names.Take(20).Select(name => CellText.Quote(name)))}.")
            : sheets.Count > 0 ? sheets : throw file.Refusal(null, "the workbook has no visible sheet. Name a hidden one with 'sheet' in a pipeline file.");
    }

    private static byte[] TextOf(IExcelDataReader reader, InputFile sheet)
    {
        var starting = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        var merged = new List<(CellRange Range, object? Value)>();
        var row = new object?[Math.Min(reader.FieldCount, InputLimits.Columns)];
        using var text = new MemoryStream();
        for (var number = 0; reader.Read(); number++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                var value = reader.GetValue(column);
                if (column < row.Length)
                {
                    row[column] = value;
                }
                else if (value is not null)
                {
                    throw Rows.TooWide(sheet, number + 1);
                }
            }

            merged.RemoveAll(cell => cell.Range.ToRow < number);
            merged.AddRange(starting[number].Where(range => range.FromColumn < row.Length).Take(row.Length - merged.Count).Select(range => (range, row[range.FromColumn])));

            // A merged label holds for all its rows. A number past the first column may be a value, and to repeat it would multiply it.
            foreach (var (range, value) in merged.Where(cell => cell.Value is string || cell.Range.FromColumn == 0))
            {
                row[range.FromColumn] = value;
            }

            text.Write(CellLine.Of(row));
            if (text.Length > InputLimits.BytesPerSheet)
            {
                throw sheet.Refusal(number + 1, Invariant($"the sheet holds more than the limit of {InputLimits.BytesPerSheet:N0} bytes of text. Save the table as CSV."));
            }
        }

        return text.ToArray();
    }
}
