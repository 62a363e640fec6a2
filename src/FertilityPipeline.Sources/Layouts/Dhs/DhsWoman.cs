using FertilityPipeline.Demography;
using FertilityPipeline.Sources.Layouts.Histories;

namespace FertilityPipeline.Sources.Layouts.Dhs;

/// <summary>A row of a DHS file. <c>Survey</c> is its v000, if it has that.</summary>
internal sealed record DhsWoman(WomanRow Row, HistoryDate[] Births, int Line, string Survey, DhsCalendar? Calendar)
{
    public double AllWomen { get; init; } = 1;

    /// <summary>Whether the file tells a sample of all women from one of the ever married.</summary>
    public bool SaysWhoWasAsked { get; init; }

    public bool MayLackBirths { get; init; }

    public bool FillsAllColumns { get; init; }

    public int Age => (Row.Until.Start - Row.Born.Start) / HistoryDate.TicksPerYear;

    /// <summary>Whether the columns ran out before her last 36 months did.</summary>
    public bool MayLackRecentBirths =>
        MayLackBirths
        && FillsAllColumns
        && Births.All(birth =>
            Row.Until.Start - birth.Start <= HistoryTabulation.RecentMonths * HistoryDate.TicksPerMonth
        );
}
