namespace FertilityPipeline.Demography;

/// <summary>
/// Sobotka's simplification of Kohler and Ortega's adjustment: no smoothing and no iteration (Sobotka 2004, §4.3.2).
/// </summary>
public static class SobotkaAdjustment
{
    private static readonly TempoSettings Defaults = new();

    /// <summary>
    /// One parity's γ and δ as centred differences of the observed moments, within the default age window of that
    /// parity. The table of the intensities that this change adjusts gives the adjusted PATFR. Null unless all three
    /// years have a spread of ages.
    /// </summary>
    public static TempoChange? Change(
        IntensitySchedule before,
        IntensitySchedule intensities,
        IntensitySchedule after,
        Parity parity
    )
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(intensities);
        ArgumentNullException.ThrowIfNull(after);
        var window = Defaults.WindowOf(parity);

        // Births at one age leave a spread of rounding error, whose logarithm means nothing.
        (double Mean, double StandardDeviation)? Of(IntensitySchedule schedule) =>
            schedule.Moments(window.From, window.To) is { StandardDeviation: > 1e-9 } moments ? moments : null;
        return Of(before) is { } from && Of(intensities) is { } now && Of(after) is { } to
            ? new TempoChange(
                new Pace((to.Mean - from.Mean) / 2, Math.Log(to.StandardDeviation / from.StandardDeviation) / 2),
                now.Mean,
                window
            )
            : null;
    }

    /// <summary>
    /// comTFR (§4.6.4): the adjusted table's first and second births, and the plain TFR of all later ones and of an
    /// open order.
    /// </summary>
    public static double CombinedTfr(FertilityTable adjusted, IReadOnlyList<IncidenceSchedule> ratesByOrder)
    {
        ArgumentNullException.ThrowIfNull(adjusted);
        ArgumentNullException.ThrowIfNull(ratesByOrder);
        ArgumentOutOfRangeException.ThrowIfNotEqual(ratesByOrder.Count, adjusted.Orders.Count, nameof(ratesByOrder));
        return adjusted.Orders.Sum(order =>
            IsFromTable(order) ? adjusted.TotalBirths(order) : ratesByOrder[order.Number - 1].Total
        );
    }

    internal static bool IsFromTable(BirthOrder order) => order is { Number: <= 2, IsOpen: false };
}
