namespace FertilityPipeline.Engine;

/// <summary>The women to whom projected rates apply: the exposures or populations that the sources give for later years.</summary>
internal static class FutureWomen
{
    /// <summary>Prepared as in a year with births, for the years after <paramref name="baseYear"/>. An unknown age is NaN.</summary>
    public static Dictionary<int, double[]> Of(CountryObservations observations, Settings settings, int baseYear)
    {
        var log = new PreparationLog([]);
        observations = Corrections.Apply(observations, settings, log);
        var plain = observations.Schedules.Where(schedule => schedule.Quantity == Quantity.Exposure).ToLookup(schedule => schedule.Year);
        var tables = observations.Tables.Where(table => table.Measure is Measure.Exposure or Measure.Population or Measure.MidYearPopulation).ToList();
        var shapes = new LexisShapes(tables);
        return plain.Select(year => year.Key).Union(tables.Select(table => table.Year))
            .Where(year => year > baseYear)
            .SelectMany(year => new SquareYear(year, plain[year], shapes, log, hasFertility: true).Schedules)
            .Where(schedule => schedule.Order is null)
            .ToDictionary(schedule => schedule.Year, schedule => schedule.Values);
    }
}
