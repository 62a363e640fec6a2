using System.Buffers;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Rows whose cells are parted by runs of spaces, as HFD writes them.</summary>
internal sealed class SpacedRows(InputFile file, int skipped) : TextRows(file, skipped)
{
    private static readonly SearchValues<char> Padding = SearchValues.Create(CellText.Padding);

    private readonly List<Range> _cells = [];
    private string _text = "";

    public override Cell this[int column] => column < Count ? new Cell(_text.AsSpan(_cells[column])) : default;

    public static string[] Split(string line) => [.. Find(line, []).Select(cell => line[cell])];

    public override bool Next()
    {
        if (Lines.ReadLine() is not { } text)
        {
            return false;
        }

        _text = text;
        Line++;
        Count = Find(text, _cells).Count;
        return IsWithinWidth(File);
    }

    private static List<Range> Find(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        var end = 0;
        while (line[end..].IndexOfAnyExcept(Padding) is >= 0 and var gap)
        {
            var start = end + gap;
            var length = line[start..].IndexOfAny(Padding);
            end = length < 0 ? line.Length : start + length;
            cells.Add(start..end);
        }

        return cells;
    }
}
