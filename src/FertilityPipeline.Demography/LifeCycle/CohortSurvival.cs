namespace FertilityPipeline.Demography;

/// <summary>The cohorts of one year, each followed along the diagonal of the earlier years' life tables.</summary>
public sealed class CohortSurvival
{
    private CohortSurvival(EventIncidence incidence, double averageLength, double unseenShare) =>
        (Incidence, AverageLength, UnseenShare) = (incidence, averageLength, unseenShare);

    /// <summary>
    /// The year's events over the cohorts' original sizes. For deaths, its total is TMR and its mean age MAD.
    /// </summary>
    public EventIncidence Incidence { get; }

    /// <summary>
    /// The sum over ages of the shares that have not had the event: for deaths, CAL (Bongaarts and Feeney 2005, note
    /// 5).
    /// </summary>
    public double AverageLength { get; }

    /// <summary>
    /// The share of the year's events that are in cohorts whose past is not all known. For those, the nearest known
    /// year stands in.
    /// </summary>
    public double UnseenShare { get; }

    /// <summary>Turns rates of the first kind into those of the second, for each year that has them.</summary>
    public static IReadOnlyDictionary<int, CohortSurvival> Chain(IReadOnlyDictionary<int, EventIntensities> years)
    {
        ArgumentNullException.ThrowIfNull(years);
        var chained = new SortedDictionary<int, CohortSurvival>();
        if (years.Count == 0)
        {
            return chained;
        }

        var (firstYear, lastYear, firstAge) = (
            years.Keys.Min(),
            years.Keys.Max(),
            years.Values.Min(table => table.FirstAge)
        );
        var count = EventIntensities.OldestAge + 1 - firstAge;
        var (table, remaining, events) = (years[firstYear], new double[count], new double[count]);
        remaining[0] = 1;
        for (var i = 1; i < count; i++)
        {
            remaining[i] = remaining[i - 1] * (1 - table.Probability(firstAge + i - 1));
        }

        for (int year = firstYear, seen = 1; year <= lastYear; year++, seen++)
        {
            (table, seen) = years.TryGetValue(year, out var known) ? (known, seen) : (table, 0);
            for (var i = 0; i < count; i++)
            {
                events[i] =
                    remaining[i] * (table.LastAgeIsOpen && i == count - 1 ? 1 : table.Probability(firstAge + i));
            }

            if (known is not null)
            {
                var incidence = new EventIncidence(firstAge, events);
                chained[year] = new CohortSurvival(
                    incidence,
                    firstAge + remaining.Sum() - (incidence.Total / 2),
                    incidence.Total > 0 ? events.Skip(seen).Sum() / incidence.Total : 0
                );
            }

            for (var i = count - 1; i > 0; i--)
            {
                remaining[i] = remaining[i - 1] - events[i - 1];
            }
        }

        return chained;
    }
}
