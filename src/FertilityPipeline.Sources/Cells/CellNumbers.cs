using System.Runtime.CompilerServices;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// Reads one country's numbers. Until the decimal mark is known, 1.234 and 1,234 are taken as fractions and remembered.
/// If the other numbers then show that their mark parts thousands, the file is read again.
/// </summary>
internal sealed class CellNumbers(char? decimalMark)
{
    private const int Point = 1;
    private const int Comma = 2;

    private Doubt? firstPoint;
    private Doubt? firstComma;

    // Sets of measures, one bit each.
    private int doubtful;
    private int whole;
    private int ungrouped;

    /// <summary>The marks that are decimal beyond doubt in some number.</summary>
    public int Shown { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(ReadOnlySpan<char> text, Measure measure, int line, out PrintedNumber number)
    {
        var bit = 1 << (int)measure;
        if (!PrintedNumber.TryParse(text, out number))
        {
            if (text.Length < GroupedNumber.Shortest || !GroupedNumber.TryParse(text, out number))
            {
                return false;
            }
        }
        else if (number.CouldBeThousands)
        {
            return decimalMark is null ? Remember(text, number.Mark, bit, line) : decimalMark == number.Mark || GroupedNumber.TryParse(text, out number);
        }
        else if (text is [.., 'E', '0'])
        {
            // A number that a workbook stored as one says nothing about those typed as text.
            return true;
        }
        else
        {
            whole |= number.Mark == '\0' ? bit : 0;
            ungrouped |= number.Value >= 10_000 ? bit : 0;
        }

        Shown |= number.Mark == '.' ? Point : number.Mark == ',' ? Comma : 0;
        return true;
    }

    /// <param name="shownInFile">What all countries show, which counts if this one shows nothing.</param>
    /// <param name="pointIsUsual">Whether the layout implies a decimal point, as commas between the cells do.</param>
    /// <param name="fault">The first number that stays ambiguous.</param>
    /// <returns>The decimal mark, if some numbers were misread for want of it.</returns>
    public char? Settle(int shownInFile, bool pointIsUsual, out (int Line, string Message)? fault)
    {
        // Counts such as 987 and 1.234 side by side may come from a spreadsheet that groups with points, whatever parts the cells.
        var shown = Shown != 0 ? Shown : shownInFile != 0 ? shownInFile : pointIsUsual && (firstPoint is null || (doubtful & whole) == 0) ? Point : 0;
        var misread = shown == Point ? firstComma : shown == Comma ? firstPoint : null;
        var doubt = shown is not (Point or Comma) ? firstComma ?? firstPoint : (misread?.Measure & ungrouped) > 0 ? misread : null;
        fault = doubt is null ? null : (doubt.Line,
            $"'{doubt.Text}' is ambiguous: its mark may be decimal or may part thousands. Give the source 'decimal: point' or 'decimal: comma' in a pipeline file, or save the numbers without thousands separators.");
        return doubt is not null || misread is null ? null : shown == Point ? '.' : ',';
    }

    private bool Remember(ReadOnlySpan<char> text, char mark, int bit, int line)
    {
        ref var first = ref mark == '.' ? ref firstPoint : ref firstComma;
        first ??= new Doubt(line, text.ToString(), bit);
        doubtful |= bit;
        return true;
    }

    private sealed record Doubt(int Line, string Text, int Measure);
}
