using System.Buffers;
using System.Text;
using Sylvan.Data.Csv;

namespace FertilityPipeline.Storage;

/// <summary>RFC 4180 in UTF-8, with numbers at full precision and null as an empty field.</summary>
internal sealed class CsvTableWriter(TableSchema schema, Stream stream) : ITableWriter
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@\t\r");

    private bool _hasHeader;

    public void Write(Frame rows)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        using var writer = CsvDataWriter.Create(
            text,
            new CsvDataWriterOptions
            {
                WriteHeaders = !_hasHeader,
                NewLine = "\n",
                MaxBufferSize = 1 << 24,
            }
        );
        using var reader = new FrameDataReader(rows, KeepAsText);
        writer.Write(reader);
        _hasHeader = true;
    }

    public void Finish()
    {
        if (!_hasHeader)
        {
            Write(new Frame(schema));
        }
    }

    /// <summary>A spreadsheet would run such text as a formula, even in quotes.</summary>
    private static string KeepAsText(string text) =>
        text.Length > 0 && FormulaStarts.Contains(text[0]) ? "'" + text : text;
}
