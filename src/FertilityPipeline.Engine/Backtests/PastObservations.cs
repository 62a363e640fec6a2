namespace FertilityPipeline.Engine;

internal static class PastObservations
{
    /// <summary>What was known at the end of a year. It is built anew, so a kind of observation that is not cut here is left out, and cannot leak.</summary>
    public static CountryObservations Until(this CountryObservations observations, int year) =>
        new(observations.Country, [.. observations.Schedules.Where(schedule => schedule.Year <= year)], [])
        {
            LifeCourse = new([], [], observations.LifeCourse.HistoryYears.FindAll(known => known.Year <= year)),
        };
}
