using System.Runtime.CompilerServices;

namespace FertilityPipeline.Sources.Cells;

/// <summary>Accepts 1.234 or 1,234 as a fraction only where other numbers show that this mark, and no other, is decimal.</summary>
/// <param name="pointIsUsual">Whether the layout itself implies a decimal point, as commas between cells do.</param>
internal sealed class DecimalMarks(bool pointIsUsual)
{
    private bool pointShown;
    private bool commaShown;
    private Doubt? firstPoint;
    private Doubt? firstComma;

    /// <summary>The first number that could be read in two ways, once all are seen.</summary>
    public (int Line, string Message)? Unsettled()
    {
        var doubt = (commaShown && !pointShown ? null : firstComma) ?? ((pointShown || pointIsUsual) && !commaShown ? null : firstPoint);
        return doubt is null ? null : (doubt.Line,
            $"'{doubt.Text}' is ambiguous: its mark may be decimal or may part thousands. Save the numbers without thousands separators, and with a decimal point and commas between the cells.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void See(in PrintedNumber number, ReadOnlySpan<char> text, int line)
    {
        if (!number.CouldBeThousands)
        {
            pointShown |= number.Mark == '.';
            commaShown |= number.Mark == ',';
        }
        else if (number.Mark == '.')
        {
            firstPoint ??= new Doubt(line, text.ToString());
        }
        else
        {
            firstComma ??= new Doubt(line, text.ToString());
        }
    }

    private sealed record Doubt(int Line, string Text);
}
