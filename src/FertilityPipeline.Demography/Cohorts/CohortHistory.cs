namespace FertilityPipeline.Demography;

/// <summary>
/// A birth cohort's incidence rates, read along the diagonal of Lexis squares: cohort c's rate at age a is the mean of
/// the years c + a and c + a + 1. At the end of year T the cohort is, on average, of exact age T − c + 0.5.
/// Rates that were made from Lexis triangles give each cohort its own.
/// </summary>
public sealed class CohortHistory
{
    private readonly int _cohort;
    private readonly int _firstUnseenYear;

    private CohortHistory(int cohort, IncidenceSchedule rates, int firstUnseenYear) =>
        (_cohort, Rates, _firstUnseenYear) = (cohort, rates, firstUnseenYear);

    /// <summary>The births per woman that were seen at each age.</summary>
    public IncidenceSchedule Rates { get; }

    /// <summary>Whether the cohort was seen from 15 to 49.</summary>
    public bool IsComplete => IsSeenBefore(Ages.LastRequired + 1);

    /// <summary>Reads a cohort from period rates, up to the end of a year.</summary>
    public static CohortHistory Observe(
        IReadOnlyDictionary<int, IncidenceSchedule> ratesByYear,
        int cohort,
        int throughYear = int.MaxValue
    )
    {
        ArgumentNullException.ThrowIfNull(ratesByYear);
        var rates = new double[Ages.Count];
        var firstUnseenYear = int.MaxValue;
        for (var year = cohort + Ages.Youngest; year <= cohort + Ages.Oldest + 1; year++)
        {
            if (year <= throughYear && ratesByYear.TryGetValue(year, out var period))
            {
                AddYear(rates, period, year - cohort);
            }
            else if (year >= cohort + Ages.FirstRequired)
            {
                firstUnseenYear = Math.Min(firstUnseenYear, year);
            }
        }

        return new CohortHistory(cohort, new IncidenceSchedule(rates), firstUnseenYear);
    }

    /// <summary>The births still to come after the base year if its rates stay as they are.</summary>
    public static IncidenceSchedule Freeze(IncidenceSchedule baseYearRates, int cohort, int baseYear)
    {
        ArgumentNullException.ThrowIfNull(baseYearRates);
        var squares = baseYearRates.ByCohort is null
            ? baseYearRates
            : new IncidenceSchedule(Ages.Youngest, baseYearRates.Values);
        return ToCome(_ => squares, cohort, baseYear);
    }

    /// <summary>Whether the cohort was seen without a gap from 15 until this birthday.</summary>
    public bool IsSeenBefore(int exactAge) => IsSeenThrough(_cohort + exactAge);

    /// <summary>Whether the cohort was seen without a gap from 15 until the end of this year.</summary>
    public bool IsSeenThrough(int year) => year < _firstUnseenYear;

    /// <summary>A cohort's births after the base year, from the rates of each later year.</summary>
    internal static IncidenceSchedule ToCome(Func<int, IncidenceSchedule> ratesIn, int cohort, int baseYear)
    {
        var rates = new double[Ages.Count];
        for (var year = Math.Max(baseYear + 1, cohort + Ages.Youngest); year <= cohort + Ages.Oldest + 1; year++)
        {
            AddYear(rates, ratesIn(year), year - cohort);
        }

        return new IncidenceSchedule(rates);
    }

    /// <summary>
    /// In one year, a cohort spends half its time at the age that it reaches and half at the age before.
    /// </summary>
    private static void AddYear(double[] rates, IncidenceSchedule period, int ageReached)
    {
        var index = ageReached - Ages.Youngest;
        if (index > 0)
        {
            rates[index - 1] += period.UpperPart(index - 1);
        }

        if (index < rates.Length)
        {
            rates[index] += period.LowerPart(index);
        }
    }
}
