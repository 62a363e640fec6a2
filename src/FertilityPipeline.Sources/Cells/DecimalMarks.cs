namespace FertilityPipeline.Sources.Cells;

/// <summary>Which decimal marks some numbers have beyond doubt.</summary>
[Flags]
internal enum ShownMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>
/// Decides what 1.234 and 1,234 are among one country's numbers. Until the decimal mark is known, they are taken as
/// fractions and remembered. If the other numbers then show that their mark parts thousands, the file is read again.
/// </summary>
/// <param name="known">The decimal mark, if the source states it or a first reading showed it.</param>
internal sealed class DecimalMarks(char? known)
{
    private const double LeastThatIsAlwaysGrouped = 10_000;

    private readonly Evidence[] _bySort = new Evidence[ValueSort.Count];
    private Doubt? _firstPoint;
    private Doubt? _firstComma;

    public ShownMarks Shown { get; private set; }

    public bool TryParse(ReadOnlySpan<char> text, ValueSort sort, int line, out PrintedNumber number)
    {
        ref var evidence = ref _bySort[sort.Index];
        if (!PrintedNumber.TryParse(text, out number))
        {
            var isGrouped = GroupedNumber.TryParse(text, out number);
            Shown |= isGrouped ? ShownBy(number) : ShownMarks.None;
            return isGrouped;
        }

        if (!number.CouldBeThousands)
        {
            // A weight of 1 beside one of 1.234 is nothing odd.
            evidence.HasWhole |= number.Mark == PrintedNumber.NoMark && !sort.IsWeight;
            evidence.HasUngrouped |= number.Value >= LeastThatIsAlwaysGrouped;
            Shown |= ShownBy(number);
            return true;
        }

        if (known is not null)
        {
            return known == number.Mark || GroupedNumber.TryParse(text, out number);
        }

        ref var first = ref number.Mark == '.' ? ref _firstPoint : ref _firstComma;
        first ??= new Doubt(line, text.ToString(), sort);
        evidence.HasDoubtful = true;
        return true;
    }

    /// <param name="shownInFile">What all countries show, which counts if this one shows nothing.</param>
    /// <param name="pointIsUsual">Whether the layout implies a decimal point, as commas between the cells do.</param>
    /// <param name="ambiguous">The first number that stays ambiguous.</param>
    /// <returns>The decimal mark, if some numbers were misread for want of it.</returns>
    public char? Settle(ShownMarks shownInFile, bool pointIsUsual, out Doubt? ambiguous)
    {
        var shown = Shown != ShownMarks.None ? Shown : shownInFile;
        if (shown == ShownMarks.None && pointIsUsual && !PointsMayGroup())
        {
            shown = ShownMarks.Point;
        }

        if (shown is not (ShownMarks.Point or ShownMarks.Comma))
        {
            ambiguous = _firstComma ?? _firstPoint;
            return null;
        }

        // A file that groups its thousands would not also print 12345.
        var (mark, misread) = shown == ShownMarks.Point ? ('.', _firstComma) : (',', _firstPoint);
        ambiguous = misread is not null && _bySort[misread.Sort.Index].HasUngrouped ? misread : null;
        return misread is not null && ambiguous is null ? mark : null;
    }

    private static ShownMarks ShownBy(PrintedNumber number) =>
        number.Mark switch
        {
            '.' => ShownMarks.Point,
            ',' => ShownMarks.Comma,
            _ => ShownMarks.None,
        };

    /// <summary>
    /// Counts such as 987 and 1.234 side by side may come from a spreadsheet that groups with points, whatever parts
    /// the cells.
    /// </summary>
    private bool PointsMayGroup() =>
        _firstPoint is not null && Array.Exists(_bySort, sort => sort.HasDoubtful && sort.HasWhole);

    /// <summary>A number that could be read in two ways.</summary>
    internal sealed record Doubt(int Line, string Text, ValueSort Sort)
    {
        public string Message =>
            Sort.IsWeight
                ? "the weight is ambiguous: its mark may be decimal or may part thousands. "
                    + "Give the source 'decimal: point' or 'decimal: comma' in a pipeline file."
                : $"'{Text}' is ambiguous: its mark may be decimal or may part thousands. "
                    + "Give the source 'decimal: point' or 'decimal: "
                    + "comma' in a pipeline file, or save the numbers without thousands separators.";
    }

    private record struct Evidence(bool HasDoubtful, bool HasWhole, bool HasUngrouped);
}
