using System.Buffers;
using FertilityPipeline.Sources.Text;

namespace FertilityPipeline.Sources.LongTables;

/// <summary>The messages for a bad row, kept out of the loop that reads every cell.</summary>
internal static class RowFaults
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(",.'’ \u00A0\u202F");

    public static string TooManyCells(int count, LongLayout layout) =>
        Invariant($"the row has {count} cells and the header {layout.Width}. Look for a decimal comma, a thousands separator or a name that needs quotes.");

    public static string YearOutOfRange(int year) =>
        Invariant($"the year {year} is outside the limits of {InputLimits.FirstYear} to {InputLimits.LastYear}. Give the calendar year with four digits.");

    public static string Duplicate(string country, int year, int age, int order, LongLayout layout, int earlierLine) =>
        Invariant($"duplicate cell: {country} {year}, age {age}{(order == 0 ? "" : ", " + OrderName(order, layout))} is also on line {earlierLine}. Keep one of the rows, or add them up.");

    public static string RepeatDiffers(double value, double earlier, int earlierLine) =>
        Invariant($"the exposure {value} differs from the {earlier} on line {earlierLine}. By order, exposure counts all women of that age and is the same on each row; if it counts the women of one parity, use a parity column.");

    public static string NotANumber(ReadOnlySpan<char> text, ValueColumn column) =>
        $"{CellText.Quote(text)} in column {column.Name} is not a number. "
        + (text is [>= '0' and <= '9', .., >= '0' and <= '9'] && text.ContainsAny(Separators) ? "Save the numbers without thousands separators." : "Correct it, or leave the cell empty or '.' if the value is missing.");

    public static string OutOfRange(ReadOnlySpan<char> text, double value, ValueColumn column) => value < 0
        ? $"negative {column.Quantity.ToString().ToLowerInvariant()}: {CellText.Quote(text)} in column {column.Name}. Correct it, or leave the cell empty or '.' if the value is missing."
        : Invariant($"{CellText.Quote(text)} in column {column.Name} is above the limit of {InputLimits.LargestValue:N0}. Correct it.");

    public static string OrderName(int order, LongLayout layout) => layout.IsByParity ? Invariant($"parity {order - 1}") : Invariant($"order {order}");
}
