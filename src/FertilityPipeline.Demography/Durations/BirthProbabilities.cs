namespace FertilityPipeline.Demography;

/// <summary>
/// The probabilities q of Rallu and Toulemon 1994, from counts summed over what an index leaves out. Null where there
/// are no women.
/// </summary>
internal sealed class BirthProbabilities
{
    private readonly DurationCounts _counts;
    private readonly Dictionary<(int Age, int Parity, int Duration), DurationCell> _cells;
    private readonly Dictionary<(int Age, int Parity), double> _byAge;
    private readonly Dictionary<(int Parity, int Duration), double> _byDuration;
    private readonly Dictionary<(int Parity, int Duration), double> _relativeRisks;

    public BirthProbabilities(DurationCounts counts)
    {
        _counts = counts;
        _cells = counts
            .Cells.Where(cell => cell.Women > 0)
            .ToDictionary(cell => (cell.Age, cell.Parity.Children, cell.Duration));
        var atStart = _cells.Values.Where(IsAtStartOfYear).ToList();
        _byAge = atStart
            .GroupBy(cell => (cell.Age, cell.Parity.Children))
            .ToDictionary(group => group.Key, Probability);
        _byDuration = _cells
            .Values.GroupBy(cell => (cell.Parity.Children, cell.Duration))
            .ToDictionary(group => group.Key, Probability);

        // Indirect standardisation: a duration's births over those that its women's ages would give.
        _relativeRisks = atStart
            .GroupBy(cell => (cell.Parity.Children, cell.Duration))
            .ToDictionary(
                group => group.Key,
                group =>
                    group.Sum(cell => cell.Women * _byAge[(cell.Age, cell.Parity.Children)]) is > 0 and var expected
                        ? group.Sum(cell => cell.Births) / expected
                        : 0
            );
        (FirstAge, LastAge) =
            atStart.Count == 0 ? (0, -1) : (atStart.Min(cell => cell.Age), atStart.Max(cell => cell.Age));
    }

    public int FirstAge { get; }

    public int LastAge { get; }

    /// <summary>The others reach the parity during the year, and are counted under a lower one too.</summary>
    public static bool IsAtStartOfYear(DurationCell cell) => cell.Duration > 0 || cell.Parity.Children == 0;

    /// <summary>q(x, r). The flag says that a lower parity's stands in, for want of women.</summary>
    public (double Value, bool IsEstimated) ByAge(int age, int parity)
    {
        for (var known = Pooled(parity); known >= Math.Min(parity, 1); known--)
        {
            if (_byAge.TryGetValue((age, known), out var probability))
            {
                return (probability, known < Pooled(parity));
            }
        }

        return (0, true);
    }

    /// <summary>q(r, d); zero where there are no women.</summary>
    public double ByDuration(int parity, int duration) =>
        _byDuration.GetValueOrDefault((Pooled(parity), PooledDuration(duration)));

    /// <summary>q(x, r, d). A cell without women takes q(x, r) times its duration's relative risk.</summary>
    public (double Value, bool IsEstimated) ByAgeAndDuration(int age, int parity, int duration)
    {
        (parity, duration) = (Pooled(parity), parity == 0 ? 0 : PooledDuration(duration));
        return _cells.TryGetValue((age, parity, duration), out var cell) ? (cell.Births / cell.Women, false)
            : duration == 0 && parity > 0 ? (ByDuration(parity, 0), true)
            : (Math.Min(1, ByAge(age, parity).Value * _relativeRisks.GetValueOrDefault((parity, duration))), true);
    }

    private static double Probability(IEnumerable<DurationCell> cells) =>
        cells.Sum(cell => cell.Births) / cells.Sum(cell => cell.Women);

    private int Pooled(int parity) => Math.Min(parity, _counts.OpenParity?.Children ?? parity);

    private int PooledDuration(int duration) => Math.Min(duration, _counts.OpenDuration ?? duration);
}
