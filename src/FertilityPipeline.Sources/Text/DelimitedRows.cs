using System.Globalization;
using FertilityPipeline.Sources.Files;
using Sylvan.Data.Csv;

namespace FertilityPipeline.Sources.Text;

/// <summary>Rows of CSV with any delimiter. The parser's first cell is the line number that <see cref="NumberedLines"/> adds.</summary>
internal sealed class DelimitedRows : Rows
{
    private readonly NumberedLines text;
    private readonly CsvDataReaderOptions options;
    private readonly InputFile file;
    private CsvDataReader? csv;

    public DelimitedRows(LineReader lines, char delimiter, HeadLine header, InputFile file)
    {
        text = new NumberedLines(lines, delimiter);
        options = new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, MaxBufferSize = 4 * InputLimits.LineLength };
        this.file = file;
        Line = header.Number;
    }

    public override ReadOnlySpan<char> this[int column] => column < Count ? CellText.Trim(csv!.GetFieldSpan(column + 1)) : [];

    public override bool Next()
    {
        try
        {
            csv ??= CsvDataReader.Create(text, options);
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw file.Refusal(Line + 1, "a quotation mark in or just after this line is not closed, or text follows it. Correct the quotes; if this is the last line, the file is cut off.");
        }

        Line = int.Parse(csv.GetFieldSpan(0), NumberStyles.None, CultureInfo.InvariantCulture);
        Count = csv.RowFieldCount - 1;
        return Count <= InputLimits.Columns ? true : throw TooWide(file, Line);
    }

    public override void Dispose()
    {
        csv?.Dispose();
        text.Dispose();
        base.Dispose();
    }
}
