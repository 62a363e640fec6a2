namespace FertilityPipeline.Sources.Cells;

/// <summary>
/// One file's cells of one country that may not be single years of age in Lexis squares. A reader adds every row as it
/// stands: totals, groups beside their single years, unknown ages and orders. Tidying takes the finest cells that cover
/// the ages, counts nothing twice, and reports repeated cells with their lines.
/// </summary>
internal sealed class RawCells
{
    public Dictionary<(Measure Measure, Shape Shape, int Year), List<(RawCell Cell, int Line)>> Tables { get; } = [];

    public Dictionary<DateOnly, List<(RawCell Cell, int Line)>> Censuses { get; } = [];

    public Dictionary<(Measure Measure, int Year), Marks> Marked { get; } = [];

    public bool IsEmpty => Tables.Count + Censuses.Count == 0;

    /// <param name="measure">Any but a census.</param>
    /// <param name="shape">A square for populations.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="age">Any ages, also those at which no one gives birth.</param>
    /// <param name="order">
    /// From 1; <see cref="Band.All"/> in a table without orders. The highest is taken as open.
    /// </param>
    /// <param name="value">Not negative; NaN where the source marks it as missing. A rate is per woman.</param>
    /// <param name="line">For messages.</param>
    public void Add(Measure measure, Shape shape, int year, Band age, Band order, double value, int line) =>
        At(Tables, (measure, shape, year)).Add((new RawCell(age, order, value), line));

    /// <param name="date">The census day.</param>
    /// <param name="age">In completed years.</param>
    /// <param name="order">Parity + 1, so <c>Band.Of(1)</c> for the childless; or unknown, or all.</param>
    /// <param name="women">NaN if missing.</param>
    /// <param name="line">For messages.</param>
    public void AddCensus(DateOnly date, Band age, Band order, double women, int line) =>
        At(Censuses, date).Add((new RawCell(age, order, women), line));

    /// <summary>
    /// Records a source's flag on any value of that measure and year, whether it was added here or as a plain cell.
    /// </summary>
    public void Mark(Measure measure, int year, Marks marks)
    {
        if (marks != Marks.None)
        {
            Marked[(measure, year)] = Marked.GetValueOrDefault((measure, year)) | marks;
        }
    }

    private static List<(RawCell Cell, int Line)> At<TKey>(
        Dictionary<TKey, List<(RawCell Cell, int Line)>> tables,
        TKey key
    )
        where TKey : notnull => tables.TryGetValue(key, out var cells) ? cells : tables[key] = [];
}
