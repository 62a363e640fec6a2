namespace FertilityPipeline.Demography.Observations;

/// <summary>Tells a year without births from one whose zeros stand for "unknown".</summary>
internal static class NoBirths
{
    /// <summary>At a total fertility of only 0.5, so many person-years still give about a hundred births.</summary>
    public static bool IsPastChance(double personYears) => personYears > 10_000;
}
