using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// The women of one year to whom projected rates apply, as from a population projection. An unknown age is NaN.
/// </summary>
internal sealed record FutureWomen(double[] Exposure, Flag Flags)
{
    /// <summary>
    /// By year. They are corrected and prepared as those of the years with births are, so any form of population will
    /// do. A year that the sources do not give is derived, as far as they have girls.
    /// </summary>
    public static Dictionary<int, FutureWomen> Of(
        CountryObservations observations,
        IAnalysisOptions options,
        IEnumerable<int> years
    )
    {
        var log = new PreparationLog([]);
        var women = Corrected(observations, options, log);
        var (plain, shapes) = (women.Schedules.ToLookup(schedule => schedule.Year), new LexisShapes(women.Tables));
        var derived = new DerivedWomen(observations, options);
        return (
            from year in years.Distinct()
            let given = new SquareYear(year, plain[year], shapes, log, hasFertility: true).Schedules.Find(schedule =>
                schedule.Order is null
            )
            let found = given is null ? derived.In(year) : new FutureWomen(given.Values, FlagsOf(year, log))
            where found is not null
            select (year, found)
        ).ToDictionary();
    }

    /// <summary>The counts of women alone, with the declared corrections.</summary>
    public static CountryObservations Corrected(
        CountryObservations observations,
        IAnalysisOptions options,
        PreparationLog log
    ) =>
        Corrections.Apply(
            observations with
            {
                Schedules = [.. observations.Schedules.Where(schedule => schedule.Quantity == Quantity.Exposure)],
                Tables =
                [
                    .. observations.Tables.Where(table =>
                        table.Measure is Measure.Exposure or Measure.Population or Measure.MidYearPopulation
                    ),
                ],
            },
            options,
            log
        );

    public static Flag FlagsOf(int year, PreparationLog log) =>
        log.Flagged(new YearData(year, OrderData.Empty, [], Flag.None, Flag.None)).AllFlags;
}
