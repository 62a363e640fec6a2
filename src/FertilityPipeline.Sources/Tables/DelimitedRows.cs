using FertilityPipeline.Sources.Files;
using Sylvan.Data.Csv;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Rows of CSV with any delimiter.</summary>
internal sealed class DelimitedRows(InputFile file, char delimiter, int skipped) : TextRows(file, skipped)
{
    private CsvDataReader? _csv;

    /// <summary>The parser counts records, and a cell in quotes can take several lines.</summary>
    private int _linesInRow = 1;

    public override Cell this[int column]
    {
        get
        {
            var text = column < Count ? _csv!.GetFieldSpan(column) : [];
            return new Cell(_linesInRow > 1 ? text.ToString().Replace('\n', ' ') : text);
        }
    }

    /// <summary>One line that may be prose, so that no quote in it is a fault.</summary>
    public static string[] Split(string line, char delimiter)
    {
        try
        {
            using var csv = CsvDataReader.Create(new StringReader(line), Options(delimiter));
            return csv.Read()
                ? [.. Enumerable.Range(0, csv.RowFieldCount).Select(column => csv.GetFieldSpan(column).ToString())]
                : [];
        }
        catch (CsvFormatException)
        {
            return line.Split(delimiter);
        }
    }

    public override bool Next()
    {
        var line = Line + _linesInRow;
        try
        {
            _csv ??= CsvDataReader.Create(Lines, Options(delimiter));
            if (!_csv.Read())
            {
                return false;
            }
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw File.Refusal(
                line,
                "a quotation mark in or just after this line is not closed, or text follows it. "
                    + "Correct the quotes; if this is the last line, the file is cut off."
            );
        }

        Line = line;
        Count = _csv.RowFieldCount;
        _linesInRow = _csv.GetRawRecordSpan().Count('\n');
        return IsWithinWidth(File);
    }

    public override void Dispose()
    {
        _csv?.Dispose();
        base.Dispose();
    }

    private static CsvDataReaderOptions Options(char delimiter) =>
        new()
        {
            HasHeaders = false,
            Delimiter = delimiter,
            MaxBufferSize = 4 * InputLimits.LineLength,

            // Comments cannot be turned off, and no CR is left in the text. To skip lines with # would put the count
            // out.
            Comment = '\r',
        };
}
