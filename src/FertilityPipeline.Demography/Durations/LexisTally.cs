namespace FertilityPipeline.Demography;

/// <summary>
/// Weighted events and person-years by calendar year and completed age. Sums are of whole numbers, so neither the order
/// of the women nor rounding can change a last bit.
/// </summary>
internal sealed class LexisTally(bool byYear = true)
{
    /// <summary>Weights are counted in billionths.</summary>
    public const double WeightUnit = 1e9;

    private readonly Dictionary<int, Int128[]> _years = [];

    public IEnumerable<int> Years => _years.Keys;

    public void AddTime(int born, int from, int to, long weight)
    {
        from = Math.Max(from, born + (Ages.Youngest * HistoryDate.TicksPerYear));
        to = Math.Min(to, born + ((Ages.Oldest + 1) * HistoryDate.TicksPerYear));
        while (from < to)
        {
            var (year, age) = (from / HistoryDate.TicksPerYear, (from - born) / HistoryDate.TicksPerYear);
            var cells = Cells(year);
            var yearEnd = Math.Min(to, (year + 1) * HistoryDate.TicksPerYear);
            var birthday = Math.Min(yearEnd, born + ((age + 1) * HistoryDate.TicksPerYear));
            cells[age - Ages.Youngest] += Math.BigMul(weight, birthday - from);
            if (birthday < yearEnd)
            {
                cells[age + 1 - Ages.Youngest] += Math.BigMul(weight, yearEnd - birthday);
            }

            from = yearEnd;
        }
    }

    /// <summary>Events outside the <see cref="Ages"/> go to the open ones.</summary>
    public void AddEvent(int born, int time, long weight) =>
        Cells(time / HistoryDate.TicksPerYear)[
            Ages.Count + Math.Clamp(((time - born) / HistoryDate.TicksPerYear) - Ages.Youngest, 0, Ages.Count - 1)
        ] += weight;

    public double[] PersonYears(int year) => Values(year, 0, WeightUnit * HistoryDate.TicksPerYear);

    public double[] Events(int year) => Values(year, Ages.Count, WeightUnit);

    private double[] Values(int year, int start, double unit) =>
        _years.TryGetValue(byYear ? year : 0, out var cells)
            ? Array.ConvertAll(cells[start..(start + Ages.Count)], sum => (double)sum / unit)
            : new double[Ages.Count];

    private Int128[] Cells(int year) =>
        _years.TryGetValue(byYear ? year : 0, out var cells)
            ? cells
            : _years[byYear ? year : 0] = new Int128[2 * Ages.Count];
}
