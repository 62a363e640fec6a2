namespace FertilityPipeline.Demography.Observations;

/// <summary>The births of one calendar month, to women of all ages.</summary>
/// <param name="Year">The calendar year.</param>
/// <param name="Month">From 1 to 12, or <see cref="UnknownMonth"/>.</param>
/// <param name="Births">Their number.</param>
/// <param name="Territory">
/// The source's code for the borders within which they were counted; empty if it has none.
/// </param>
internal sealed record MonthlyBirths(int Year, int Month, double Births, string Territory = "")
{
    /// <summary>It sorts last, as such births are known only when their year is over.</summary>
    public const int UnknownMonth = 13;
}
