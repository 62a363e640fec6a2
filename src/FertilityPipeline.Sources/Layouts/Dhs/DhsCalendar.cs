namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>A calendar in which some surveys count their months.</summary>
/// <param name="Name">For the note.</param>
/// <param name="Codes">What the source's country, or the letters of v000, are for its surveys.</param>
/// <param name="Interviews">The month codes that their interviews have, unless someone has converted them.</param>
/// <param name="Months">What to add for the Gregorian month that most of a month lies in.</param>
internal sealed record DhsCalendar(string Name, string[] Codes, Band Interviews, int Months)
{
    private static readonly DhsCalendar[] All =
    [
        // Meskerem 1900 was September 1907.
        new("Ethiopian", ["ET", "ETH", "Ethiopia"], new(1080, 1800), 92),
        // Baisakh 1900 began in April 1843. The first survey counts from Baisakh 2000 instead.
        new("Nepali", ["NP", "NPL", "Nepal"], new(1800, 2700), -681),
        new("Nepali", ["NP", "NPL", "Nepal"], new(600, 1000), 519),
        // Hamal 1300 was April 1921.
        new("Persian", ["AF", "AFG", "Afghanistan"], new(1000, 1300), 255),
    ];

    /// <param name="code">Of the survey's country.</param>
    /// <param name="interview">A month code, as the file has it.</param>
    /// <param name="year">
    /// Of the same interview, from v007. Those who convert the month codes leave it as it was.
    /// </param>
    /// <returns>Null for the Gregorian calendar.</returns>
    public static DhsCalendar? Of(string code, int interview, int? year) =>
        Array.Find(All, calendar =>
            calendar.Codes.Contains(code, StringComparer.OrdinalIgnoreCase)
            && calendar.Interviews.Covers(interview)
            && (year is null || (interview - 1) / 12 % 100 == year % 100)
        );
}
