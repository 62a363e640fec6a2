namespace FertilityPipeline.Demography;

/// <summary>
/// One year's quantum and tempo of any event that happens once, from rates of both kinds, observed and adjusted
/// (Bongaarts and Feeney 2005, Tables 2 and 4–6). What the given schedules do not allow is null.
/// </summary>
/// <param name="Incidence">The year's rates of the second kind.</param>
/// <param name="Intensities">Its rates of the first kind.</param>
/// <param name="Before">The rates of the second kind in the year before.</param>
/// <param name="After">Those of the year after.</param>
public sealed record EventMeasures(
    EventIncidence? Incidence,
    EventIntensities? Intensities,
    EventIncidence? Before = null,
    EventIncidence? After = null
)
{
    /// <summary>
    /// r: half the rise in the mean age of the second kind from the year before to the year after (note 3).
    /// </summary>
    public double? Tempo => (After?.MeanAge - Before?.MeanAge) / 2;

    /// <summary>TER* = TER / (1 − r), with r capped as in the other adjustments.</summary>
    public AdjustedTotal? AdjustedTotal =>
        Incidence is not null && Tempo is { } tempo ? new AdjustedTotal(tempo, share => Incidence.Total / share) : null;

    /// <summary>
    /// What the intensities are divided by: 1 − r or, where everyone has the event, the steadier TER (eq. 8 and 11).
    /// </summary>
    public double? Distortion => Intensities is { LastAgeIsOpen: true } ? Incidence?.Total : 1 - CappedTempo;

    /// <summary>The intensities without their tempo effect.</summary>
    public EventIntensities? AdjustedIntensities =>
        Distortion is > 0 and var distortion ? Intensities?.Adjust(distortion) : null;

    private double? CappedTempo => Tempo is { } tempo ? Math.Min(tempo, TempoChange.Cap) : null;
}
