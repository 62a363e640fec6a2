namespace FertilityPipeline.Engine;

/// <summary>The women to whom projected rates apply: the exposures that the sources give for later years, as from a population projection.</summary>
internal static class FutureWomen
{
    /// <summary>By year and then age. An unknown age is NaN.</summary>
    public static Dictionary<int, double[]> Of(CountryObservations observations) => observations.Schedules
        .Where(schedule => schedule is { Quantity: Quantity.Exposure, Order: null })
        .ToDictionary(schedule => schedule.Year, schedule => schedule.Values);
}
