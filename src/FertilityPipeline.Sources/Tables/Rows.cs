using FertilityPipeline.Sources.Files;

namespace FertilityPipeline.Sources.Tables;

/// <summary>The rows below a header, one at a time.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the row starts.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; protected set; }

    /// <summary>The trimmed cell, valid until the next row; empty past the row's end.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public static Rows Below(HeadLine header, LineReader lines, InputFile file)
    {
        while (lines.Number < header.Number && lines.Next(out _))
        {
        }

        return From(lines, header.Delimiter, file);
    }

    /// <summary>From the reader's next line on. Without a delimiter, runs of spaces part the cells.</summary>
    public static Rows From(LineReader lines, char? delimiter, InputFile file) => delimiter is { } mark ? new DelimitedRows(lines, mark, file) : new SpacedRows(lines, file);

    public abstract bool Next();

    public virtual void Dispose()
    {
    }

    public static RefusedInputException TooWide(InputFile file, int line) =>
        file.Refusal(line, Invariant($"the row has more than the limit of {InputLimits.Columns:N0} columns. Keep only the columns with the data."));
}
