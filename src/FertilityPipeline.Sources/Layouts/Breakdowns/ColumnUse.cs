using FertilityPipeline.Sources.Tables;

namespace FertilityPipeline.Sources.Layouts.Breakdowns;

/// <summary>Whom a table's values count, which decides the sex to read.</summary>
internal enum Counted
{
    Births,
    Women,
    Rates,

    /// <summary>Births and women on one row, so that a sex may be the child's or the parent's.</summary>
    Both,
}

/// <summary>The columns that a layout reads. Any other may be a note, a code, or a breakdown of the values.</summary>
/// <param name="Names">Of all columns.</param>
/// <param name="Labels">Those that tell one cell from another.</param>
/// <param name="Values">Those with the cells' values.</param>
/// <param name="Counted">What those count.</param>
internal sealed record ColumnUse(IReadOnlyList<string> Names, int[] Labels, int[] Values, Counted Counted)
{
    /// <summary>Among the labels, if the rows name it.</summary>
    public int? Country { get; init; }

    /// <summary>The same for the year.</summary>
    public int? Year { get; init; }

    public IEnumerable<int> Unread => Enumerable.Range(0, Names.Count).Except(Labels).Except(Values);

    public static ColumnUse Of(HeadLine header, string[] labels, IEnumerable<int> values, Counted counted) =>
        new(header.Names, [.. labels.Select(header.IndexOf).OfType<int>()], [.. values], counted)
        {
            Country = header.IndexOf("country"),
            Year = header.IndexOf("year"),
        };

    /// <summary>For a publisher's layout, whose other columns are known to break nothing down.</summary>
    public static ColumnUse None(HeadLine header) =>
        new(header.Names, [.. Enumerable.Range(0, header.Names.Length)], [], Counted.Both);

    public static Counted Counting(IEnumerable<Measure> measures)
    {
        var kinds = measures.ToList();
        var hasWomen = kinds.Exists(measure => measure is not (Measure.Births or Measure.Rate or Measure.Intensity));
        return (kinds.Contains(Measure.Births), hasWomen) switch
        {
            (true, true) => Counted.Both,
            (true, false) => Counted.Births,
            (false, true) => Counted.Women,
            _ => Counted.Rates,
        };
    }
}
