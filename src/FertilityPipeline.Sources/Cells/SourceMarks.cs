namespace FertilityPipeline.Sources.Cells;

/// <summary>The letters with which Eurostat, and many agencies after it, flag a value.</summary>
internal static class SourceMarks
{
    private const string Letters = "bcdefimnprsuz";

    public static Marks Of(ReadOnlySpan<char> flags)
    {
        var text = CellText.Name(flags.IndexOf(':') is var colon and > 0 ? flags[..colon] : flags);
        var isLetters = text.Length <= 4 && text.All(Letters.Contains);
        bool Says(string letters, string word) =>
            isLetters ? text.Any(letters.Contains) : text.Contains(word, StringComparison.Ordinal);
        return (Says("b", "break") ? Marks.Break : 0)
            | (Says("p", "provisional") ? Marks.Provisional : 0)
            | (Says("esif", "estimate") ? Marks.Estimated : 0);
    }

    /// <summary>Parts "123 ep", "123(p)" or ": @C" into the value and its flags.</summary>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> cell, out Marks marks)
    {
        marks = Marks.None;
        var at = cell.IsEmpty || char.IsAsciiDigit(cell[^1]) ? -1 : cell.LastIndexOfAny(' ', '(');
        if (at <= 0)
        {
            return cell;
        }

        var flags = CellText.Name(cell[(at + 1)..].TrimEnd(')')).Split('@')[0];
        if (flags.Length > 4 || !flags.All(Letters.Contains))
        {
            return cell;
        }

        marks = Of(flags);
        return cell[..at].TrimEnd();
    }
}
