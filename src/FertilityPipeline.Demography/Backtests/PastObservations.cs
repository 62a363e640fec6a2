using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Backtests;

internal static class PastObservations
{
    /// <summary>
    /// What was known of the years until this one, with the births of some months after it. It is built anew, so a kind
    /// of observation that is not cut here is left out, and cannot leak.
    /// </summary>
    public static CountryObservations Until(this CountryObservations observations, int year, int monthsAfter = 0) =>
        new(observations.Country, [.. observations.Schedules.Where(schedule => schedule.Year <= year)], [])
        {
            LifeCourse = new(
                observations.LifeCourse.Events.FindAll(known => known.IsSample && known.Year <= year),
                [],
                observations.LifeCourse.HistoryYears.FindAll(known => known.Year <= year)
            ),
            Months =
            [
                .. observations.Months.Where(count =>
                    (12 * (count.Year - year - 1)) + Math.Min(count.Month, 12) <= monthsAfter
                ),
            ],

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
