using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>A table's rows, one at a time. A cell's place is its row's line and its column.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the row starts, as an editor counts; in a sheet, the row's number.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; protected set; }

    public int MostColumns { get; set; } = InputLimits.Columns;

    /// <summary>Once all rows are read: the last line, if the file stops within it.</summary>
    public virtual int? UnendedLine => null;

    /// <summary>Valid until the next row; empty past the row's end.</summary>
    public abstract Cell this[int column] { get; }

    public static RefusedInputException TooWide(InputFile file, int line, int limit = InputLimits.Columns) =>
        file.Refusal(
            line,
            Invariant(
                $"the row has more than the limit of {limit:N0} columns. " + $"Keep only the columns with the data."
            )
        );

    public abstract bool Next();

    /// <summary>How many of the row's cells are not empty, from a column on.</summary>
    public int Filled(int from = 0)
    {
        var filled = 0;
        for (var column = from; column < Count; column++)
        {
            filled += this[column].IsEmpty ? 0 : 1;
        }

        return filled;
    }

    /// <summary>
    /// Reads on to the end of the bytes that were parsed, and gives their SHA-256. Null if the rows are not text.
    /// </summary>
    public virtual string? Finish() => null;

    public abstract void Dispose();

    protected bool IsWithinWidth(InputFile file) =>
        Count <= MostColumns ? true : throw TooWide(file, Line, MostColumns);
}
