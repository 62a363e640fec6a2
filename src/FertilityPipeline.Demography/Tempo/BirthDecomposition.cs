namespace FertilityPipeline.Demography;

/// <summary>
/// The terms of B = G·(1 − r)·(1 + d)·PF (Ortega and Kohler 2002, eq. 12–15), for one order or for all.
/// Each is null where its denominator is zero.
/// </summary>
public static class BirthDecomposition
{
    /// <summary>G, the mean size of the mothers' generations.</summary>
    public static double? GenerationSize(double births, double tfr) => tfr > 0 ? births / tfr : null;

    /// <summary>r, the share of births that are missing because of postponement.</summary>
    public static double? TempoEffect(double tfr, double adjustedTfr) =>
        adjustedTfr > 0 ? 1 - (tfr / adjustedTfr) : null;

    /// <summary>d, positive where the women's parities favour births.</summary>
    public static double? ParityEffect(double adjustedTfr, double periodFertilityIndex) =>
        periodFertilityIndex > 0 ? (adjustedTfr / periodFertilityIndex) - 1 : null;
}
