using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>A census as the parity distribution at each single age.</summary>
internal sealed class CensusShares
{
    /// <summary>By parity, then age: the women with at least that many children.</summary>
    private readonly double[][] _atLeast;
    private readonly double[]? _allWomen;

    /// <summary>
    /// Parity changes fast within a five-year group. So the women with at least i children are split as a smooth
    /// multiple of those that the year's own rates of order i would give.
    /// </summary>
    /// <param name="census">As read.</param>
    /// <param name="year">The year that it starts, which has rates by order.</param>
    public CensusShares(RawTable census, YearData year)
    {
        Table = new SingleAges(census);
        _allWomen = year.All.Exposure;
        var women = Table.Split();
        _atLeast =
        [
            .. Enumerable
                .Range(0, Math.Min(women.Length, year.ByOrder.Length))
                .Select(parity =>
                    Enumerable
                        .Range(0, Ages.Count)
                        .Select(age => women.Skip(parity).Sum(counts => counts[age] > 0 ? counts[age] : 0))
                        .ToArray()
                ),
        ];

        var groups = census
            .Cells.Where(cell => cell.Order.First == 1 && cell.Age.FertileAges.Any())
            .Select(cell => cell.Age)
            .ToList();
        for (var parity = 0; parity < _atLeast.Length && groups.Exists(group => !group.IsSingle); parity++)
        {
            var (counts, rates) = (_atLeast[parity], parity == 0 ? null : year.ByOrder[parity - 1].Rates!);
            double Weight(int age) =>
                rates is null
                    ? (
                        counts[Ages.IndexOf(age)] > 0
                            ? year.All.Exposure?[Ages.IndexOf(age)] ?? counts[Ages.IndexOf(age)]
                            : 0
                    )
                    : _atLeast[0][Ages.IndexOf(age)] * (rates.TotalBefore(age) + (rates[age] / 2));
            _atLeast[parity] = Ungrouping.Split(
                [
                    .. groups
                        .Select(group => group.FertileAges.Select(Ages.IndexOf).ToList())
                        .Select(ages => new GroupTotal(ages[0], ages[^1], ages.Sum(age => counts[age]))),
                ],
                [.. Enumerable.Range(Ages.Youngest, Ages.Count).Select(Weight)]
            );
        }
    }

    public SingleAges Table { get; }

    /// <summary>What no census could show, as a sentence without its stop. Null if there is nothing.</summary>
    public string? Fault()
    {
        const int LastAgeNeeded = 44;
        var women = _atLeast[0][Ages.IndexOf(Ages.FirstRequired)..(Ages.IndexOf(LastAgeNeeded) + 1)];
        var byAge = women.Contains(0) ? null : AgeShape.OfCounts(Ages.FirstRequired, women, women.Sum()).Fault;
        return byAge is null
            ? ParityShares.Fault(At, _atLeast.Length, _atLeast[0]) ?? AgainstAllWomen(women)
            : $"The number of women {byAge}";
    }

    /// <summary>A census may be a sample, but then of every age alike.</summary>
    private string? AgainstAllWomen(double[] women)
    {
        const double LargestRatio = 1.5;
        var all = _allWomen?[Ages.IndexOf(Ages.FirstRequired)..] ?? [];
        var covered = women
            .Chunk(5)
            .Zip(all.Chunk(5), (counted, known) => counted.Sum() / known.Sum())
            .Where(share => share > 0)
            .ToList();
        return covered.Count > 0 && covered.Max() > LargestRatio * covered.Min()
            ? Invariant(
                $"From one age group to another, "
                    + $"between {100 * covered.Min():0}% and {100 * covered.Max():0}% of all women are counted"
            )
            : null;
    }

    /// <summary>Null where the census has no women.</summary>
    public ParityDistribution? At(int age)
    {
        var (index, women) = (Ages.IndexOf(age), new double[_atLeast.Length]);
        var left = _atLeast[0][index];
        for (var parity = 0; parity < women.Length; parity++)
        {
            var above = parity + 1 < women.Length ? Math.Min(left, _atLeast[parity + 1][index]) : 0;
            (women[parity], left) = (left - above, above);
        }

        return _atLeast[0][index] > 0 ? new ParityDistribution(women) : null;
    }
}
