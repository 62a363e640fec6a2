namespace FertilityPipeline.Sources.Merging;

/// <summary>
/// Finds counts of years that have not come, which are of another calendar: Nepal's is 57 years ahead. A series that
/// only runs on into the future may be a projection.
/// </summary>
internal static class FutureDates
{
    public static QualityNote[] Notes(CountryObservations country, int thisYear)
    {
        var histories = country.LifeCourse.HistoryYears;
        var year = histories.Count > 0 ? histories[^1].Year : country.FertilityYears.FirstOrDefault();
        var what = histories.Count > 0 ? "The birth histories end" : "The births start";
        return year <= thisYear
            ? []
            :
            [
                new(
                    null,
                    SourceDoubts.FutureDates,
                    Severity.Warning,
                    Invariant(
                        $"{what} in {year}, which has not come. If the dates are of another calendar, convert them."
                    )
                ),
            ];
    }
}
