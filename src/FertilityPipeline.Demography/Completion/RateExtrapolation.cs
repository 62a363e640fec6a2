namespace FertilityPipeline.Demography;

/// <summary>
/// Each age's rate keeps its mean yearly change of the last five years for five more, and then stays (Myrskylä,
/// Goldstein and Cheng 2013).
/// </summary>
public sealed class RateExtrapolation
{
    /// <summary>The years of data that give the trend, and the years for which it goes on.</summary>
    internal const int Years = 5;

    private readonly int _baseYear;
    private readonly IncidenceSchedule[] _ahead;

    /// <param name="earlier">The rates of four years before the base year: the first of the five.</param>
    /// <param name="latest">The base year's rates.</param>
    /// <param name="baseYear">The last year that is known.</param>
    public RateExtrapolation(IncidenceSchedule earlier, IncidenceSchedule latest, int baseYear)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        ArgumentNullException.ThrowIfNull(latest);
        _baseYear = baseYear;
        _ahead = new IncidenceSchedule[Years];
        for (var years = 1; years <= Years; years++)
        {
            var rates = new double[Ages.Count];
            for (var i = 0; i < rates.Length; i++)
            {
                rates[i] = Math.Max(
                    0,
                    latest.Values[i] + (years * (latest.Values[i] - earlier.Values[i]) / (Years - 1))
                );
            }

            _ahead[years - 1] = new IncidenceSchedule(rates);
        }
    }

    /// <summary>The rates of a year after the base year. None is negative.</summary>
    public IncidenceSchedule RatesIn(int year)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(year, _baseYear);
        return _ahead[Math.Min(year - _baseYear, Years) - 1];
    }

    /// <summary>
    /// A cohort's births still to come after the base year, read as <see cref="CohortHistory"/> reads the past.
    /// </summary>
    public IncidenceSchedule ToCome(int cohort) => CohortHistory.ToCome(RatesIn, cohort, _baseYear);
}
