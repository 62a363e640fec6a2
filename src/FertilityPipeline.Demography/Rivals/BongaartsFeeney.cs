namespace FertilityPipeline.Demography;

/// <summary>
/// The adjustments that take one birth order's tempo from the mean age of its incidence rates in the years on either
/// side.
/// </summary>
public static class BongaartsFeeney
{
    /// <summary>
    /// r: half the rise in the mean age from the year before to the year after. Null if either has no births.
    /// </summary>
    public static double? Tempo(IncidenceSchedule before, IncidenceSchedule after)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        return (after.MeanAge - before.MeanAge) / 2;
    }

    /// <summary>TFR / (1 − r) (Sobotka 2004, eq. 4.2). Null where there are births but no r.</summary>
    public static AdjustedTotal? Tfr(IncidenceSchedule before, IncidenceSchedule rates, IncidenceSchedule after) =>
        Adjust(before, rates, after, share => rates.Total / share);

    /// <summary>
    /// TFRp* (Bongaarts and Sobotka 2012): 1 − exp(−Σ p(a) / (1 − r)), where p is births of order i over the women with
    /// fewer than i children. The open order's births repeat, which no such table can hold, so it gets
    /// <see cref="Tfr"/>.
    /// </summary>
    /// <param name="before">The order's incidence rates in the year before.</param>
    /// <param name="rates">Those of the year itself.</param>
    /// <param name="after">Those of the year after.</param>
    /// <param name="order">Their birth order.</param>
    /// <param name="women">The year's parity distribution at each of the <see cref="Ages"/>.</param>
    public static AdjustedTotal? TfrPStar(
        IncidenceSchedule before,
        IncidenceSchedule rates,
        IncidenceSchedule after,
        BirthOrder order,
        IReadOnlyList<ParityDistribution> women
    )
    {
        ArgumentNullException.ThrowIfNull(rates);
        ArgumentNullException.ThrowIfNull(women);
        ArgumentOutOfRangeException.ThrowIfNotEqual(women.Count, Ages.Count, nameof(women));
        if (order.IsOpen)
        {
            return Tfr(before, rates, after);
        }

        var hazard = 0.0;
        for (var i = 0; i < Ages.Count; i++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(order.Number, women[i].Count, nameof(order));
            var without = 0.0;
            foreach (var share in women[i].Shares[..order.Number])
            {
                without += share;
            }

            hazard += without > 0 ? rates.Values[i] / without : 0;
        }

        return Adjust(before, rates, after, share => 1 - Math.Exp(-hazard / share));
    }

    private static AdjustedTotal? Adjust(
        IncidenceSchedule before,
        IncidenceSchedule rates,
        IncidenceSchedule after,
        Func<double, double> totalOver
    )
    {
        ArgumentNullException.ThrowIfNull(rates);
        return (rates.Total == 0 ? 0 : Tempo(before, after)) is { } tempo ? new AdjustedTotal(tempo, totalOver) : null;
    }
}
