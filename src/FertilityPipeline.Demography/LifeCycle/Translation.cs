namespace FertilityPipeline.Demography;

/// <summary>
/// Between periods and cohorts, where the quantum and the shape of the schedule are constant and the mean age changes
/// steadily (Bongaarts and Feeney 2005, §I.2.1). A tempo is the yearly rise in a mean age.
/// </summary>
public static class Translation
{
    /// <summary>Zeng and Land's formula (eq. 2–5): CFR (1 − r) with the period tempo.</summary>
    public static double PeriodQuantum(double cohortQuantum, double periodTempo) =>
        cohortQuantum * Distortion(periodTempo);

    /// <summary>Its inverse, which has the form of the tempo adjustment (eq. 6).</summary>
    public static double CohortQuantum(double periodQuantum, double periodTempo) =>
        periodQuantum / Distortion(periodTempo);

    /// <summary>
    /// Ryder's formula (eq. 1), with the cohort tempo. It assumes instead that each age's rate changes linearly.
    /// </summary>
    public static double RyderPeriodQuantum(double cohortQuantum, double cohortTempo) =>
        cohortQuantum * Distortion(cohortTempo);

    /// <summary>The rise from one cohort to the next that a period tempo implies (note 1).</summary>
    public static double CohortTempo(double periodTempo) => periodTempo / Distortion(periodTempo);

    private static double Distortion(double tempo) =>
        tempo < 1
            ? 1 - tempo
            : throw new ArgumentOutOfRangeException(
                nameof(tempo),
                tempo,
                "A mean age must rise by less than a year a year."
            );
}
