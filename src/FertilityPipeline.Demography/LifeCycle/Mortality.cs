namespace FertilityPipeline.Demography;

/// <summary>
/// What is particular to deaths: only adult ones are taken to have tempo effects (Bongaarts and Feeney 2005, notes 4
/// and 5).
/// </summary>
public static class Mortality
{
    /// <summary>The age from which deaths are adjusted.</summary>
    public const int AdultAge = 30;

    /// <summary>
    /// Death rates whose last age is open. Without a life table's ax, infants' deaths are timed by HMD's rule for
    /// girls.
    /// </summary>
    public static EventIntensities FromRates(
        int firstAge,
        ReadOnlySpan<double> rates,
        ReadOnlySpan<double> lived = default
    )
    {
        var timesInfants = lived.IsEmpty && firstAge <= 0 && !rates.IsEmpty;
        return new(firstAge, rates, lastAgeIsOpen: true, timesInfants ? [LivedByInfants(rates[0])] : lived);
    }

    /// <summary>
    /// Death rates from counts at consecutive ages. The highest ages are pooled until they have ten deaths, or a
    /// thousandth of all if that is more, and from the first age that nobody reaches. Null if the pool then has no
    /// deaths or no exposure.
    /// </summary>
    public static EventIntensities? FromCounts(
        int firstAge,
        ReadOnlySpan<double> deaths,
        ReadOnlySpan<double> exposures
    )
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(exposures.Length, deaths.Length, nameof(exposures));
        EventIntensities.Check(firstAge, deaths);
        EventIntensities.Check(firstAge, exposures);
        var enough = Math.Max(10, deaths.ToArray().Sum() / 1000);
        var firstEmpty = exposures.IndexOf(0) is >= 0 and var index ? index : deaths.Length;
        var (open, pooledDeaths, pooledExposure) = (deaths.Length, 0.0, 0.0);
        while (open > 0 && (pooledDeaths < enough || open >= firstEmpty))
        {
            open--;
            (pooledDeaths, pooledExposure) = (pooledDeaths + deaths[open], pooledExposure + exposures[open]);
        }

        var rates = new double[open + 1];
        for (var i = 0; i < open; i++)
        {
            rates[i] = deaths[i] / exposures[i];
        }

        rates[open] = pooledDeaths / pooledExposure;
        return pooledDeaths > 0 && pooledExposure > 0 ? FromRates(firstAge, rates) : null;
    }

    /// <summary>
    /// e0* by note 5: the deaths under 30 as they are, and the later ones over the adult TMR. Null unless the rates
    /// start at birth.
    /// </summary>
    public static double? AdjustedLifeExpectancy(EventIntensities deaths, double totalMortalityRate)
    {
        ArgumentNullException.ThrowIfNull(deaths);
        return deaths.FirstAge == 0 ? deaths.Adjust(totalMortalityRate, AdultAge).MeanAge : null;
    }

    private static double LivedByInfants(double rate) =>
        rate switch
        {
            < 0.01724 => 0.14903 - (2.05527 * rate),
            < 0.06891 => 0.04667 + (3.88089 * rate),
            _ => 0.31411,
        };
}
