using System.Runtime.CompilerServices;
using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>Rows whose cells are parted by runs of spaces, as HFD writes them.</summary>
internal sealed class SpacedRows(LineReader lines, InputFile file) : Rows
{
    private readonly int[] starts = new int[InputLimits.Columns];
    private readonly int[] lengths = new int[InputLimits.Columns];
    private ReadOnlyMemory<char> line;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => column < Count ? CellText.Trim(line.Span.Slice(starts[column], lengths[column])) : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next()
    {
        if (!lines.Next(out line))
        {
            return false;
        }

        var text = line.Span;
        var count = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (CellText.IsPadding(text[i]))
            {
                continue;
            }

            var start = i;
            while (i < text.Length && !CellText.IsPadding(text[i]))
            {
                i++;
            }

            if (count == InputLimits.Columns)
            {
                throw TooWide(file, lines.Number);
            }

            starts[count] = start;
            lengths[count++] = i - start;
        }

        Line = lines.Number;
        Count = count;
        return true;
    }
}
