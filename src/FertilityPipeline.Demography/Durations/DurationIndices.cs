namespace FertilityPipeline.Demography;

/// <summary>
/// Rallu and Toulemon's (1994) six indices of one year, all from the same counts, so that their gaps show only what
/// each allows for. Cells of duration 0 add what the paper neglects: twins, and a second delivery within a calendar
/// year.
/// </summary>
public sealed class DurationIndices
{
    /// <summary>
    /// The paper's longest duration (note 9). An open duration lasts until then, and earlier years are needed that far
    /// back.
    /// </summary>
    internal const int LongestDuration = 17;

    private readonly DurationCounts _counts;
    private readonly BirthProbabilities _q;

    /// <summary>Computes the indices.</summary>
    /// <param name="counts">The year's counts.</param>
    /// <param name="earlierYears">
    /// The years before, latest first. Their births stand in where the counts have no entrants.
    /// </param>
    public DurationIndices(DurationCounts counts, IReadOnlyList<DurationCounts>? earlierYears = null)
    {
        ArgumentNullException.ThrowIfNull(counts);
        (_counts, _q) = (counts, new BirthProbabilities(counts));
        double[] women = new double[DurationCounts.OldestAge + 1],
            births = new double[women.Length];
        foreach (var cell in counts.Cells)
        {
            women[cell.Age] += BirthProbabilities.IsAtStartOfYear(cell) ? cell.Women : 0;
            births[cell.Age] += cell.Births;
        }

        Gfi = GeneralFertility.Index(births.Sum(), 0, women);
        Tfr = births.Zip(women, (count, all) => all > 0 ? count / all : 0).Sum();
        Patfr = FollowCohort(
            (age, parity, duration) => duration == 0 ? _q.ByAgeAndDuration(age, parity, 0) : _q.ByAge(age, parity)
        );
        Padtfr = FollowCohort(_q.ByAgeAndDuration);
        Pdtfr = Chain(Padtfr.Births(new BirthOrder(1)), TableProgression);
        var firstBirths = counts
            .Cells.Where(cell => cell.Parity.Children == 0 && cell.Births > 0)
            .Sum(cell => cell.Births / women[cell.Age]);
        Pditfr = Chain(firstBirths, parity => SummedProgression(parity, earlierYears ?? []));
    }

    /// <summary>The general fertility index. Null without women aged 15 to 49.</summary>
    public double? Gfi { get; }

    /// <summary>The sum of the rates by age reached.</summary>
    public double Tfr { get; }

    /// <summary>From probabilities by parity and age (eq. 1–8).</summary>
    public ParityIndex Patfr { get; }

    /// <summary>
    /// From probabilities by parity and duration (eq. 9–14). Null if all women of the open parity progress, so that
    /// births never end.
    /// </summary>
    public ParityIndex? Pdtfr { get; }

    /// <summary>
    /// From incidence rates by parity and duration. Null too where the entrants are unknown, or the open duration has
    /// births.
    /// </summary>
    public ParityIndex? Pditfr { get; }

    /// <summary>From probabilities by parity, age and duration (eq. 15–21).</summary>
    public ParityIndex Padtfr { get; }

    /// <summary>
    /// GFI − TFR: positive where the women's ages favour births (§IV). The three effects add up to GFI − PADTFR.
    /// </summary>
    public double? AgeEffect => Gfi - Tfr;

    /// <summary>TFR − PATFR: the same for their parities, at each age.</summary>
    public double ParityEffect => Tfr - Patfr.Births();

    /// <summary>PATFR − PADTFR: the same for their durations, at each age and parity.</summary>
    public double DurationEffect => Patfr.Births() - Padtfr.Births();

    internal (int First, int Last) AgesSeen => (_q.FirstAge, _q.LastAge);

    /// <summary>
    /// Eq. 15–18, a year of age at a time. <c>women[r][d]</c> are those of 1 January; at d = 0, those who arrive during
    /// the year.
    /// </summary>
    private ParityIndex FollowCohort(Func<int, int, int, (double Value, bool IsEstimated)> probability)
    {
        const int Orders = ParityIndex.Orders;
        var women = Enumerable.Range(0, Orders + 1).Select(_ => new double[DurationCounts.OldestAge + 3]).ToArray();
        double[] births = new double[Orders],
            ageTotals = new double[Orders];
        var estimated = 0.0;
        women[0][1] = 1;
        for (var age = _q.FirstAge; age <= _q.LastAge; age++)
        {
            for (var parity = 0; parity < Orders; parity++)
            {
                var row = women[parity];
                for (var duration = age - _q.FirstAge + 1; duration >= 0; duration--)
                {
                    var (q, isEstimated) = row[duration] > 0 ? probability(age, parity, duration) : default;
                    var born = row[duration] * q;
                    (row[duration + 1], row[duration]) = (row[duration] - born, 0);
                    women[parity + 1][0] += born;
                    births[parity] += born;
                    ageTotals[parity] += born * age;
                    estimated += isEstimated ? born : 0;
                }
            }
        }

        return new ParityIndex(births, ageTotals, estimated > 0 ? estimated / births.Sum() : 0);
    }

    private ParityIndex? Chain(double firstBirths, Func<int, double?> progression)
    {
        var births = new double[ParityIndex.Orders];
        births[0] = firstBirths;
        for (var parity = 1; parity < births.Length && births[parity - 1] > 0; parity++)
        {
            var isOpen = parity >= _counts.OpenParity?.Children;
            if (
                progression(isOpen ? _counts.OpenParity!.Value.Children : parity) is not { } ratio
                || (isOpen && ratio >= 1)
            )
            {
                return null;
            }

            // The last order holds the rest of an open parity's geometric series.
            births[parity] = births[parity - 1] * ratio / (isOpen && parity == births.Length - 1 ? 1 - ratio : 1);
        }

        return new ParityIndex(births, null, 0);
    }

    /// <summary>Eq. 10–11 and 14.</summary>
    private double? TableProgression(int parity)
    {
        var longest = _counts.OpenDuration is { } open ? Math.Max(open, LongestDuration) : DurationCounts.OldestAge;
        return 1
            - Enumerable
                .Range(0, longest + 1)
                .Aggregate(1.0, (staying, duration) => staying * (1 - _q.ByDuration(parity, duration)));
    }

    /// <summary>
    /// The sum over durations of births over all women who reached the parity that long ago (note 5).
    /// </summary>
    private double? SummedProgression(int parity, IReadOnlyList<DurationCounts> earlierYears)
    {
        bool Reaches(DurationCell cell) =>
            Math.Min(cell.Parity.Children + 1, _counts.OpenParity?.Children ?? int.MaxValue) == parity;
        double? sum = 0;
        foreach (
            var cells in _counts
                .Cells.Where(cell => cell.Parity.Children == parity)
                .GroupBy(cell => cell.Duration)
                .Where(cells => cells.Any(cell => cell.Births > 0))
        )
        {
            var entrants = cells.Key switch
            {
                var duration when duration == _counts.OpenDuration => null,
                _ when cells.All(cell => cell.Entrants is not null) => cells.Sum(cell => cell.Entrants),
                0 => cells.Sum(cell => cell.Women),
                var duration when duration <= earlierYears.Count => earlierYears[duration - 1]
                    .Cells.Where(Reaches)
                    .Sum(cell => cell.Births),
                > LongestDuration => double.PositiveInfinity,
                _ => null,
            };
            sum += entrants > 0 ? cells.Sum(cell => cell.Births) / entrants : null;
        }

        return sum;
    }
}
