namespace FertilityPipeline.Sources.Layouts.LongTables;

/// <summary>The messages for a bad row, kept out of the loop that reads every cell.</summary>
internal static class RowFaults
{
    public static string TooManyCells(int count, LongTable layout) =>
        Invariant(
            $"the row has {count} cells and the header {layout.Width}. "
                + $"Look for a decimal comma, a thousands separator or a name that needs quotes."
        );

    public static string YearOutOfRange(int year) =>
        Invariant(
            $"the year {year} is outside the limits of {InputLimits.FirstYear} to {InputLimits.LastYear}. "
                + $"Give the calendar year with four digits."
        );

    public static string NoAge(ReadOnlySpan<char> text) =>
        Invariant(
            $"the age {CellText.Quote(text)} is not understood or above the limit of {InputLimits.OldestAge}. "
                + $"Write 25, 15-19, <15, 50+ or unknown, or say what it means under 'labels' in a pipeline file."
        );

    public static string NoOrder(ReadOnlySpan<char> text, bool isParity) =>
        text is "0"
            ? "order 0 does not exist: first births have order 1. "
                + "If the column counts earlier children, name it parity."
            : Invariant(
                $"the {(isParity ? "parity" : "order")} {CellText.Quote(text)} is not understood "
                    + $"or above the limit of {InputLimits.HighestOrder - (isParity ? 1 : 0)}. "
                    + $"Write 2, 4+, unknown or total, or say what it means under 'labels' in a pipeline file."
            );

    public static string Duplicate(string country, int year, int age, int order, LongTable layout, int earlierLine) =>
        Invariant(
            $"duplicate cell: {country} {year}, age {age}{(order == 0 ? "" : ", " + OrderName(order, layout))} "
                + $"is also on line {earlierLine}. Keep one of the rows, or add them up."
        );

    public static string OrderName(int order, LongTable layout) =>
        layout.IsByParity ? Invariant($"parity {order - 1}") : Invariant($"order {order}");
}
