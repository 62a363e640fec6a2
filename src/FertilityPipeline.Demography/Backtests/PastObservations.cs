using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Backtests;

internal static class PastObservations
{
    /// <summary>
    /// What was known at the end of a year. It is built anew, so a kind of observation that is not cut here is left
    /// out, and cannot leak.
    /// </summary>
    public static CountryObservations Until(this CountryObservations observations, int year) =>
        new(observations.Country, [.. observations.Schedules.Where(schedule => schedule.Year <= year)], [])
        {
            LifeCourse = new(
                observations.LifeCourse.Events.FindAll(known => known.IsSample && known.Year <= year),
                [],
                observations.LifeCourse.HistoryYears.FindAll(known => known.Year <= year)
            ),

            // The next 1 January closes the year, and a cohort's year of age runs on into the year after its own.
            Tables =
            [
                .. observations.Tables.Where(table =>
                    table.Year
                    <= year
                        + (
                            table.Measure == Measure.Population ? 1
                            : table.Shape == Shape.CohortAge ? -1
                            : 0
                        )
                ),
            ],
            Marks =
            [
                .. observations.Marks.Where(mark => mark.Year <= year + (mark.Measure == Measure.Population ? 1 : 0)),
            ],
        };
}
