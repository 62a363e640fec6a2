namespace FertilityPipeline.Demography;

/// <summary>
/// Rates of the second kind for an event that happens once in a life: events over all persons, also those who have had
/// it.
/// </summary>
public sealed class EventIncidence
{
    /// <summary>Creates the schedule from consecutive ages.</summary>
    public EventIncidence(int firstAge, ReadOnlySpan<double> rates)
    {
        EventIntensities.Check(firstAge, rates);
        var ageTotal = 0.0;
        for (var i = 0; i < rates.Length; i++)
        {
            Total += rates[i];
            ageTotal += rates[i] * (firstAge + i + 0.5);
        }

        MeanAge = Total > 0 ? ageTotal / Total : null;
    }

    /// <summary>The total event rate, TER (Bongaarts and Feeney 2005, Table 2).</summary>
    public double Total { get; }

    /// <summary>The mean age at the event, MAE; null without events.</summary>
    public double? MeanAge { get; }
}
