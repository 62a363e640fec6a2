namespace FertilityPipeline.Demography;

/// <summary>
/// Counts women by age reached, parity and calendar-year duration. A woman counts in the years that she is seen to
/// their end. Each stay in a parity is noted once, where it ends, so the cost follows the births and not the years
/// lived.
/// </summary>
internal sealed class SpellTally
{
    private const int FirstAge = 10;
    private const int LastAge = 49;

    private readonly Dictionary<(int Cohort, int Parity, int EntryAge), Ends[]> _spells = [];

    public void Add(BirthHistory history, long weight)
    {
        var cohort = history.Born.Year;
        var lastAge = Math.Min(LastAge, (history.End / HistoryDate.TicksPerYear) - 1 - cohort);
        var births = history.Births;
        for (int parity = 0, entryAge = 0; entryAge <= lastAge; parity++)
        {
            if (!_spells.TryGetValue((cohort, parity, entryAge), out var ends))
            {
                _spells[(cohort, parity, entryAge)] = ends = new Ends[LastAge + 1 - entryAge];
            }

            var nextAge = parity < births.Length ? births[parity].Year - cohort : int.MaxValue;
            ends[lastAge - entryAge].Entrants += weight;
            ends[Math.Min(nextAge, lastAge) - entryAge].Women += weight;
            if (nextAge <= lastAge)
            {
                ends[nextAge - entryAge].Births += weight;
            }

            entryAge = nextAge;
        }
    }

    public SortedDictionary<int, DurationCounts> ByYear()
    {
        var years = new Dictionary<int, List<DurationCell>>();
        foreach (var ((cohort, parity, entryAge), ends) in _spells)
        {
            Int128 women = 0,
                entrants = 0;
            for (var age = LastAge; age >= Math.Max(entryAge, FirstAge); age--)
            {
                var end = ends[age - entryAge];
                (women, entrants) = (women + end.Women, entrants + end.Entrants);
                if (entrants > 0)
                {
                    years.TryAdd(cohort + age, []);
                    years[cohort + age]
                        .Add(
                            new DurationCell(
                                age,
                                new Parity(parity),
                                age - entryAge,
                                Count(women),
                                Count(end.Births),
                                Count(entrants)
                            )
                        );
                }
            }
        }

        return new(years.ToDictionary(year => year.Key, year => new DurationCounts(year.Value)));
    }

    private static double Count(Int128 sum) => (double)sum / LexisTally.WeightUnit;

    private record struct Ends(Int128 Women, Int128 Births, Int128 Entrants);
}
