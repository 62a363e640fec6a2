using System.Globalization;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// Gives the CSV parser the current line and each later one with its number as a first cell, and ended by LF. The parser counts records, not
/// lines, so blank lines and line breaks within quotes would put its count out of step with an editor's.
/// </summary>
internal sealed class NumberedLines(LineReader lines, char delimiter, ReadOnlyMemory<char> current) : TextReader
{
    private const int LongestAddition = 12;

    private char[] line = new char[256];
    private bool isStarted;
    private int start;
    private int end;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (start < end || NextLine()))
        {
            var count = Math.Min(end - start, buffer.Length - written);
            line.AsSpan(start, count).CopyTo(buffer[written..]);
            start += count;
            written += count;
        }

        return written;
    }

    private bool NextLine()
    {
        var text = current;
        if (isStarted && !lines.Next(out text))
        {
            return false;
        }

        isStarted = true;
        if (text.Length + LongestAddition > line.Length)
        {
            line = new char[2 * (text.Length + LongestAddition)];
        }

        lines.Number.TryFormat(line, out var digits, default, CultureInfo.InvariantCulture);
        line[digits] = delimiter;
        text.Span.CopyTo(line.AsSpan(digits + 1));
        (start, end) = (0, digits + text.Length + 2);
        line[end - 1] = '\n';
        return true;
    }
}
