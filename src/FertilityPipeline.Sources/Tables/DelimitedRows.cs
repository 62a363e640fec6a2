using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Files;
using Sylvan.Data.Csv;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// Rows of CSV with any delimiter. Lines without quotes are split where they lie. From the first quote on, the CSV parser
/// takes over, and its first cell is the line number that <see cref="NumberedLines"/> adds.
/// </summary>
internal sealed partial class DelimitedRows(LineReader lines, char delimiter, InputFile file) : Rows
{
    /// <summary>One more than the cells, the last being where a further one would start.</summary>
    private readonly int[] starts = new int[InputLimits.Columns + 1];

    private ReadOnlyMemory<char> line;
    private NumberedLines? quoted;
    private CsvDataReader? csv;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => column >= Count ? [] : CellText.Trim(csv is null ? line.Span[starts[column]..(starts[column + 1] - 1)] : Parsed(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next()
    {
        if (quoted is not null)
        {
            return NextQuoted();
        }

        if (!lines.Next(out line))
        {
            return false;
        }

        var text = line.Span;
        var count = 1;
        if (text.Contains('"'))
        {
            (quoted, Line) = (new NumberedLines(lines, delimiter, line), lines.Number - 1);
            return NextQuoted();
        }

        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == delimiter)
            {
                starts[count] = count++ < InputLimits.Columns ? i + 1 : throw TooWide(file, lines.Number);
            }
        }

        (starts[count], Count, Line) = (text.Length + 1, count, lines.Number);
        return true;
    }

    public override void Dispose()
    {
        csv?.Dispose();
        quoted?.Dispose();
        base.Dispose();
    }

    [GeneratedRegex(@"\n[0-9]+.")]
    private static partial Regex NumberedLineBreak();

    private ReadOnlySpan<char> Parsed(int column)
    {
        var cell = csv!.GetFieldSpan(column + 1);
        return cell.Contains('\n') ? NumberedLineBreak().Replace(cell.ToString(), " ") : cell;
    }

    private bool NextQuoted()
    {
        try
        {
            csv ??= CsvDataReader.Create(quoted!, new CsvDataReaderOptions { HasHeaders = false, Delimiter = delimiter, MaxBufferSize = 4 * InputLimits.LineLength });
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
}
