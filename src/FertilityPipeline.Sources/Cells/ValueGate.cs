using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// The one way from a cell to a value, for one country in one file. Separators, decimal marks, missing values and the
/// possible range are decided here, so they mean the same in every layout.
/// </summary>
/// <param name="mapping">Has the source's own marks for missing values and zeros.</param>
/// <param name="decimalMark">If it is known.</param>
internal sealed class ValueGate(TableMapping mapping, char? decimalMark)
{
    private readonly int[] _decimals = new int[ValueSort.Count];
    private readonly bool _hasOwnMarks = mapping.Missing.Count + mapping.Zero.Count > 0;

    public DecimalMarks DecimalMarks { get; } = new(decimalMark);

    /// <summary>Whether a cell holds a number in any form, which tells data from notes and headings.</summary>
    public static bool IsNumber(Cell cell) =>
        cell.Number is not null
        || PrintedNumber.TryParse(SourceMarks.Strip(cell.Text, out _), out _)
        || GroupedNumber.TryParse(cell.Text, out _);

    /// <summary>The most decimals seen: spreadsheets drop final zeros, so a single value says little.</summary>
    public int Decimals(Quantity quantity) => _decimals[ValueSort.Of((Measure)quantity).Index];

    public void SeeDecimals(ValueSort sort, int count) =>
        _decimals[sort.Index] = Math.Max(_decimals[sort.Index], count);

    /// <summary>Reads a cell as a number, or as NaN if it is marked as missing.</summary>
    /// <returns>The fault, if it is neither.</returns>
    public string? Read(Cell cell, ValueSort sort, string column, int line, out double value) =>
        HasOwnMark(cell, out value) ? null : ReadNumber(cell, sort, column, line, out value);

    /// <summary>The same for a table in which flags may follow a value, as in "123 p".</summary>
    public string? ReadFlagged(Cell cell, ValueSort sort, string column, int line, out double value, out Marks flags)
    {
        flags = Marks.None;
        var bare = cell.Stored is null ? new Cell(SourceMarks.Strip(cell.Text, out flags)) : cell;
        return HasOwnMark(cell, out value) ? null : ReadNumber(bare, sort, column, line, out value);
    }

    private static string NotANumber(Cell cell, string column) =>
        $"{CellText.Quote(cell.Text)} in column {column} is not a number. Correct it, or leave the cell empty "
        + "or '.' if the value is missing; in a pipeline file, 'missing' and 'zero' name other marks.";

    private static string OutOfRange(Cell cell, double value, ValueSort sort, string column) =>
        value < 0
            ? $"negative {sort.Noun}: {CellText.Quote(cell.Text)} in column {column}. "
                + "Correct it, or leave the cell empty or '.' if the value is missing."
            : Invariant(
                $"{CellText.Quote(cell.Text)} in column {column} is above the limit of {sort.Largest:N0}. Correct it."
            );

    private bool HasOwnMark(Cell cell, out double value)
    {
        var isZero = _hasOwnMarks && CellWords.IsAnyOf(cell.Text, mapping.Zero);
        value = isZero ? 0 : double.NaN;
        return isZero || (_hasOwnMarks && CellWords.IsAnyOf(cell.Text, mapping.Missing));
    }

    private string? ReadNumber(Cell cell, ValueSort sort, string column, int line, out double value)
    {
        value = double.NaN;
        if (NumberIn(cell, sort, line) is not var (number, decimals))
        {
            return CellWords.IsMissing(cell.Text) ? null : NotANumber(cell, column);
        }

        if (number < 0 || number > sort.Largest)
        {
            return OutOfRange(cell, number, sort, column);
        }

        SeeDecimals(sort, decimals);

        // A workbook can store a negative zero.
        value = Math.Abs(number);
        return null;
    }

    /// <summary>A stored number is never ambiguous, and says nothing about those typed as text.</summary>
    private (double Value, int Decimals)? NumberIn(Cell cell, ValueSort sort, int line)
    {
        if (cell.Stored is null)
        {
            return DecimalMarks.TryParse(cell.Text, sort, line, out var printed)
                ? (printed.Value, printed.Decimals)
                : null;
        }

        if (cell.Number is not { } stored)
        {
            return null;
        }

        // A decimal type states its rounding. A float is as exact as the fewest digits that tell it apart.
        return (stored, cell.Stored is decimal exact ? exact.Scale : PrintedNumber.DecimalsIn(cell.Text) ?? 0);
    }
}
