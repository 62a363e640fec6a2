using System.Text.RegularExpressions;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A file's text with each line ended by LF, and none past the limit. StreamReader and the CSV parser both take the
/// CR CR LF of some HFD files for two line ends, and StreamReader would hold a line of any length.
/// </summary>
internal sealed partial class LineFeeds(Stream bytes, InputFile file) : TextReader
{
    private readonly StreamReader _decoded = TextEncodings.Decode(bytes, file);
    private readonly char[] _block = new char[16 * 1024];
    private ReadOnlyMemory<char> _wholeLines;
    private string _startedLine = "";
    private int _lineCount;

    /// <summary>Once all is read: the last line, if the file stops within it.</summary>
    public int? UnendedLine { get; private set; }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = HasText() ? Math.Min(buffer.Length, _wholeLines.Length) : 0;
        _wholeLines.Span[..count].CopyTo(buffer);
        _wholeLines = _wholeLines[count..];
        return count;
    }

    public override string? ReadLine()
    {
        if (!HasText())
        {
            return null;
        }

        var line = _wholeLines[.._wholeLines.Span.IndexOf('\n')];
        _wholeLines = _wholeLines[(line.Length + 1)..];
        return line.ToString();
    }

    protected override void Dispose(bool disposing)
    {
        _decoded.Dispose();
        base.Dispose(disposing);
    }

    [GeneratedRegex(@"\r(\r?\n)?", RegexOptions.ExplicitCapture)]
    private static partial Regex OtherLineEnd();

    private bool HasText()
    {
        while (_wholeLines.IsEmpty)
        {
            var count = _decoded.ReadBlock(_block);
            var text = string.Concat(_startedLine, _block.AsSpan(0, count));
            if (text.Length == 0)
            {
                return false;
            }

            if (count == 0 && !text.EndsWith('\r'))
            {
                UnendedLine = _lineCount + 1;
                text += '\n';
            }

            // Up to two CRs at the end of a block may belong to an LF in the next.
            var undecided = count == 0 ? 0 : Math.Min(2, text.Length - text.AsSpan().TrimEnd('\r').Length);
            Take(OtherLineEnd().Replace(text[..^undecided], "\n"));
            _startedLine += text[^undecided..];
        }

        return true;
    }

    private void Take(string text)
    {
        // A block is shorter than the limit, so only a line that began before it can be too long.
        var firstLineLength = text.Contains('\n') ? text.IndexOf('\n') : text.Length;
        if (firstLineLength > InputLimits.LineLength)
        {
            throw file.Refusal(
                _lineCount + 1,
                Invariant(
                    $"the line is longer than the limit of {InputLimits.LineLength:N0} characters. "
                        + $"Save the table with one row on each line."
                )
            );
        }

        _wholeLines = text.AsMemory(0, text.LastIndexOf('\n') + 1);
        _startedLine = text[_wholeLines.Length..];
        _lineCount += _wholeLines.Span.Count('\n');
    }
}
