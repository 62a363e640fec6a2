using System.Globalization;
using System.Text;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>
/// A Stata file of the formats 113 to 118. The variables' names are line 1, and a value that has a label is read as it.
/// </summary>
internal sealed class StataFile : IContainer
{
    public IReadOnlyList<Table>? TablesIn(InputFile file, byte[] start)
    {
        if (ReleaseOf(start) is not { } release)
        {
            return null;
        }

        if (release is < 113 or > 118)
        {
            var advice = Invariant($"a Stata file of format {release}; in Stata, save it with 'saveold, version(13)'");
            return [new StoredTable(file, []) { Obstacle = advice }];
        }

        var seekable = file.Seekable() with { Extension = "" };
        using var stream = seekable.Open();
        CheckedStream.RefuseIfLarge(stream.Length, file);
        try
        {
            return [new StataTable(seekable, new StataHeader(stream, release, TextEncodings.Of(file)))];
        }
        catch (EndOfStreamException)
        {
            throw file.Refusal(null, "the Stata file is damaged or cut off. Download or save it again.");
        }
    }

    private static int? ReleaseOf(ReadOnlySpan<byte> start)
    {
        var opening = "<stata_dta><header><release>"u8;
        if (start.StartsWith(opening) && start.Length > opening.Length + 3)
        {
            var digits = Encoding.ASCII.GetString(start.Slice(opening.Length, 3));
            return int.TryParse(digits, CultureInfo.InvariantCulture, out var release) && release >= 117 ? release : 0;
        }

        return start is [>= 102 and <= 115 and var old, 1 or 2, 1, ..] ? old : null;
    }

    private sealed class StataTable : Table
    {
        private readonly StataHeader _header;

        public StataTable(InputFile file, StataHeader header)
            : base(file)
        {
            _header = header;
            using var rows = new StataRows(file, header, 0) { MostColumns = InputLimits.ColumnsOfSurvey };

            // The names, and enough rows to tell numbers from notes.
            while (Head.Count < 4 && rows.Next())
            {
                var cells = new KeptRow(rows).Cells;
                Head.Add(new HeadLine(rows.Line, string.Join('\t', cells), cells));
            }
        }

        public override Rows AllRows() => new StataRows(File, _header, skipped: 0);

        public override Rows RowsBelow(HeadLine header) => new StataRows(File, _header, header.Number);
    }
}
