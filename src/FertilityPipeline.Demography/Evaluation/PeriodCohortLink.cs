namespace FertilityPipeline.Demography;

/// <summary>
/// Sobotka's rules for setting a year beside a cohort, and for telling kinds of years apart (Sobotka 2004, §4.3.1 and
/// §4.7).
/// </summary>
public static class PeriodCohortLink
{
    /// <summary>A cohort is compared only if this share of its fertility has been seen.</summary>
    internal const double MinObservedShare = 0.9;

    /// <summary>The cohort that reaches the year's mean age at birth in that year. Null without births.</summary>
    public static int? CohortOf(int year, IncidenceSchedule rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return rates.MeanAge is { } age ? (int)Math.Round(year - age, MidpointRounding.AwayFromZero) : null;
    }

    /// <summary>
    /// The years between the ages by which a quarter and three quarters of the births have happened. Null without
    /// births.
    /// </summary>
    public static double? InterquartileRange(IncidenceSchedule rates)
    {
        ArgumentNullException.ThrowIfNull(rates);
        return rates.Total > 0 ? Quantile(rates, 0.75) - Quantile(rates, 0.25) : null;
    }

    /// <summary>
    /// Whether postponement is intensive: the mean age at first birth rises by at least 0.1 a year (§4.7.1).
    /// </summary>
    public static bool IsPostponing(double meanAgeChange) => meanAgeChange >= 0.1;

    /// <summary>
    /// Whether the yearly changes in first births' mean age and interquartile range make an extreme year (§4.7.4).
    /// </summary>
    public static bool IsExtreme(double meanAgeChange, double rangeChange) =>
        Math.Abs(meanAgeChange) > 0.25 || Math.Abs(rangeChange) > 0.1;

    private static double Quantile(IncidenceSchedule rates, double share)
    {
        var (age, left) = (Ages.Youngest, share * rates.Total);
        while (left > rates[age])
        {
            left -= rates[age++];
        }

        return age + (left / rates[age]);
    }
}
