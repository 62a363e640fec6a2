namespace FertilityPipeline.Sources.Reading;

/// <summary>A pooled file of monthly births holds many countries of which the other sources have nothing.</summary>
internal static class LoneMonths
{
    /// <summary>They are left out, but named, since a code may be spelt otherwise than in the annual files.</summary>
    public static SourceReading LeaveOut(SourceReading reading)
    {
        var lone = reading
            .Countries.Where(country =>
                country is { Months.Count: > 0, Schedules.Count: 0, Tables.Count: 0, LifeCourse.IsEmpty: true }
            )
            .Select(country => country.Country)
            .ToHashSet();
        var skipped =
            from file in reading.Files
            let codes = file.Countries.Where(lone.Contains).ToList()
            where codes.Count > 0
            select new SkippedFile(
                file.Path,
                $"the months of {string.Join(", ", codes)}, as no source has yearly data under such a code"
            );
        return reading with
        {
            Countries = [.. reading.Countries.Where(country => !lone.Contains(country.Country))],
            Skipped = [.. reading.Skipped, .. skipped],
        };
    }
}
