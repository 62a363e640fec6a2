using FertilityPipeline.Sources.Text;

namespace FertilityPipeline.Sources.LongTables;

/// <summary>The messages for a bad row, kept out of the loop that reads every cell.</summary>
internal static class RowFaults
{
    public static string TooManyCells(int count, LongLayout layout) =>
        Invariant($"the row has {count} cells and the header {layout.Width}. Look for a decimal comma, a thousands separator or a name that needs quotes.");

    public static string YearOutOfRange(int year) =>
        Invariant($"the year {year} is outside the limits of {InputLimits.FirstYear} to {InputLimits.LastYear}. Give the calendar year with four digits.");

    public static string NoAge(ReadOnlySpan<char> text) => Invariant(
        $"the age {CellText.Quote(text)} is not understood or above the limit of {InputLimits.OldestAge}. Write 25, 15-19, <15, 50+ or unknown, or say what it means under 'labels' in a pipeline file.");

    public static string NoOrder(ReadOnlySpan<char> text, bool isParity) => text is "0"
        ? "order 0 does not exist: first births have order 1. If the column counts earlier children, name it parity."
        : Invariant($"the {(isParity ? "parity" : "order")} {CellText.Quote(text)} is not understood or above the limit of {InputLimits.HighestOrder - (isParity ? 1 : 0)}. Write 2, 4+, unknown or total, or say what it means under 'labels' in a pipeline file.");

    public static string Duplicate(string country, int year, int age, int order, LongLayout layout, int earlierLine) =>
        Invariant($"duplicate cell: {country} {year}, age {age}{(order == 0 ? "" : ", " + OrderName(order, layout))} is also on line {earlierLine}. Keep one of the rows, or add them up.");

    public static string RepeatDiffers(double value, double earlier, int earlierLine) =>
        Invariant($"the exposure {value} differs from the {earlier} on line {earlierLine}. By order, exposure counts all women of that age and is the same on each row; if it counts the women of one parity, use a parity column.");

    public static string NotANumber(ReadOnlySpan<char> text, string column) =>
        $"{CellText.Quote(text)} in column {column} is not a number. Correct it, or leave the cell empty or '.' if the value is missing; in a pipeline file, 'missing' and 'zero' name other marks.";

    public static string OutOfRange(ReadOnlySpan<char> text, double value, Measure measure, string column) => value < 0
        ? $"negative {(measure <= Measure.Intensity ? measure.ToString().ToLowerInvariant() : "number of women")}: {CellText.Quote(text)} in column {column}. Correct it, or leave the cell empty or '.' if the value is missing."
        : Invariant($"{CellText.Quote(text)} in column {column} is above the limit of {InputLimits.LargestValue:N0}. Correct it.");

    public static string OrderName(int order, LongLayout layout) => layout.IsByParity ? Invariant($"parity {order - 1}") : Invariant($"order {order}");
}
