namespace FertilityPipeline.Demography;

/// <summary>
/// The births still to come to a cohort under a postponement scenario (Kohler and Ortega 2002, §4 and §5.2).
/// </summary>
public sealed class CohortProjection
{
    private const int EndAge = 110;
    private const double MaxShortfall = 0.001;
    private const double MaxLateShare = 0.01;

    private readonly double[] _shortfalls;

    private CohortProjection(
        IReadOnlyList<Postponement> scenario,
        TableConvention convention,
        double startAge,
        double ageAtBase,
        ParityDistribution start
    )
    {
        var parities = start.Count;
        var firstAge = (int)startAge;
        var lastAge = Ages.Oldest;
        var mostAges = EndAge - firstAge;
        Span<double> intensities = stackalloc double[mostAges * parities];
        _shortfalls = new double[parities];
        for (var parity = 0; parity < parities; parity++)
        {
            // Eq. 17: the cohort's cumulated hazard is the base year's, up to the age that its own age stands for.
            var future = scenario[parity];
            var before = future.Cumulated(startAge);
            var reached = before;
            var whole = future.Cumulated(EndAge);
            for (var age = firstAge + 1; age <= EndAge && reached < whole; age++)
            {
                var next = Math.Max(reached, future.Cumulated(future.StandardAge(age, Math.Max(0, age - ageAtBase))));
                intensities[(parity * mostAges) + age - 1 - firstAge] = next - reached;
                lastAge = next > reached ? Math.Max(lastAge, age - 1) : lastAge;
                reached = next;
            }

            _shortfalls[parity] = Math.Exp(before - reached) - Math.Exp(before - whole);
        }

        var layout = new TableRecursion(convention, parities, lastAge - firstAge + 1);
        var cells = new double[layout.Length];
        for (var parity = 0; parity < parities; parity++)
        {
            intensities.Slice(parity * mostAges, layout.Ages).CopyTo(cells.AsSpan(layout.Cell(parity, 0)));
        }

        Table = new FertilityTable(startAge, new TableCells(layout, start.Shares, cells));
        var toCome = Table.TotalBirths();
        LateShare = toCome > 0 ? (toCome - Table.BirthsBefore(Ages.Oldest + 1)) / (start.MeanParity + toCome) : 0;
    }

    /// <summary>
    /// The cohort's table from its starting age to 55, or to its last births if those come later, up to age 110.
    /// </summary>
    public FertilityTable Table { get; }

    /// <summary>The share of the cohort's births, past ones included, that the scenario puts after age 55.</summary>
    public double LateShare { get; }

    /// <summary>
    /// Whether some parity's <see cref="Shortfall"/> is over 0.001, or over 1% of births fall after age 55.
    /// </summary>
    public bool IsImplausible => LateShare > MaxLateShare || _shortfalls.Any(shortfall => shortfall > MaxShortfall);

    /// <summary>Projects women of an exact age at the base date, from their parity distribution on that date.</summary>
    /// <param name="scenario">The future of each parity from 0. The last is open.</param>
    /// <param name="exactAge">Their age at the base date.</param>
    /// <param name="start">Their parities at the base date.</param>
    /// <param name="convention">How intensities become births.</param>
    public static CohortProjection OfCohort(
        IReadOnlyList<Postponement> scenario,
        double exactAge,
        ParityDistribution start,
        TableConvention convention = TableConvention.Papers
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(start);
        ArgumentOutOfRangeException.ThrowIfNotEqual(start.Count, scenario.Count, nameof(start));
        return exactAge is >= 0 and < Ages.Oldest + 1
            ? new CohortProjection(scenario, convention, exactAge, exactAge, start)
            : throw new ArgumentOutOfRangeException(
                nameof(exactAge),
                exactAge,
                $"The age must lie between 0 and {Ages.Oldest + 1}."
            );
    }

    /// <summary>
    /// Projects the synthetic cohort that is 15 at the base date (§5.1). Younger ages keep the adjusted schedule, so a
    /// pace of zero gives PF.
    /// </summary>
    public static CohortProjection OfSyntheticCohort(
        IReadOnlyList<Postponement> scenario,
        TableConvention convention = TableConvention.Papers
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentOutOfRangeException.ThrowIfZero(scenario.Count, nameof(scenario));
        var childless = new double[scenario.Count];
        childless[0] = 1;
        return new CohortProjection(
            scenario,
            convention,
            Ages.Youngest,
            Ages.FirstRequired,
            new ParityDistribution(childless)
        );
    }

    /// <summary>
    /// By how much the lifetime chance of a further birth at this parity misses Result 7, by which it should not depend
    /// on the scenario. It misses where a widening schedule runs away from the cohort before the cohort has reached its
    /// end.
    /// </summary>
    public double Shortfall(Parity parity) => _shortfalls[parity.Children];
}
