using System.Runtime.CompilerServices;
using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Reads lines without allocating. LF, CR, CR LF and the CR CR LF of some HFD files each end one line.</summary>
internal sealed class LineReader(Stream stream, Encoding encoding, InputFile file) : IDisposable
{
    private const int LongestLineEnd = 3;
    private const int Chunk = 16 * 1024;

    private readonly StreamReader reader = new(stream, encoding, detectEncodingFromByteOrderMarks: false, Chunk, leaveOpen: true);
    private char[] buffer = new char[Chunk];
    private int start;
    private int end;
    private bool exhausted;

    /// <summary>Of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the file stopped within the line last read.</summary>
    public bool LacksLineEnd { get; private set; }

    /// <param name="line">Valid until the next call.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(out ReadOnlyMemory<char> line)
    {
        while (true)
        {
            var rest = buffer.AsSpan(start, end - start);
            var found = rest.IndexOfAny('\r', '\n');
            var length = found < 0 ? rest.Length : found;
            if (length > InputLimits.LineLength)
            {
                throw TooLong();
            }

            if (!exhausted && length + LongestLineEnd > rest.Length)
            {
                Fill();
                continue;
            }

            line = buffer.AsMemory(start, length);
            if (rest.IsEmpty)
            {
                return false;
            }

            start += length + rest[length..] switch { ['\r', '\r', '\n', ..] => 3, ['\r', '\n', ..] => 2, [] => 0, _ => 1 };
            LacksLineEnd = found < 0;
            Number++;
            return true;
        }
    }

    public void Dispose() => reader.Dispose();

    private RefusedInputException TooLong() =>
        file.Refusal(Number + 1, Invariant($"the line is longer than the limit of {InputLimits.LineLength:N0} characters. Save the table with one row on each line."));

    private void Fill()
    {
        var kept = end - start;
        var target = kept > buffer.Length / 2 ? new char[buffer.Length * 2] : buffer;
        Array.Copy(buffer, start, target, 0, kept);
        var count = reader.ReadBlock(target, kept, target.Length - kept);
        (buffer, start, end, exhausted) = (target, 0, kept + count, count == 0);
    }
}
