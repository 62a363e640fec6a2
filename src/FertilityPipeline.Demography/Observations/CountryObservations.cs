namespace FertilityPipeline.Demography.Observations;

internal enum Quantity
{
    Births,

    /// <summary>Births over all women of that age (an incidence rate).</summary>
    Rate,

    /// <summary>Person-years. With an order, those of the women at risk of a birth of that order.</summary>
    Exposure,

    /// <summary>Births over the women at risk of them.</summary>
    Intensity,
}

/// <summary>One quantity over all ages, for one year and one birth order.</summary>
/// <param name="Quantity">What the values measure.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Order">Null for all orders together.</param>
/// <param name="Values">One value for each of the <see cref="Ages"/>; NaN where the source gives none.</param>
internal sealed record ObservedSchedule(Quantity Quantity, int Year, BirthOrder? Order, double[] Values);

/// <summary>
/// What the sources say about one country, after overlaps are settled. A year has at most one of each of: births or
/// rates of all orders; births or rates by order; exposures of all women; exposures by parity; intensities.
/// Only where nothing counts all women may rates stand beside births.
/// A set by order runs from order 1 to an open order. Schedules are sorted by year, quantity and order.
/// Nothing here depends on where in a file a row stood, so that the content can key the country's jobs.
/// </summary>
internal sealed record CountryObservations(
    string Country,
    IReadOnlyList<ObservedSchedule> Schedules,
    IReadOnlyList<QualityNote> Notes
)
{
    public LifeCourseObservations LifeCourse { get; init; } = new();

    /// <summary>
    /// What needs preparation first, sorted by year, measure and shape. Triangles may stand beside the same source's
    /// squares.
    /// </summary>
    public IReadOnlyList<RawTable> Tables { get; init; } = [];

    public IReadOnlyList<ObservedMarks> Marks { get; init; } = [];

    /// <summary>Sorted by year and month. They serve the nowcast alone.</summary>
    public IReadOnlyList<MonthlyBirths> Months { get; init; } = [];

    /// <summary>Sorted by year. Only a sum of populations has any.</summary>
    public IReadOnlyList<InheritedFlags> Inherited { get; init; } = [];

    /// <summary>The years with births, rates or intensities, in any form.</summary>
    public IEnumerable<int> FertilityYears =>
        Schedules
            .Where(schedule => schedule.Quantity != Quantity.Exposure)
            .Select(schedule => schedule.Year)
            .Union(
                Tables
                    .Where(table => table.Measure is Measure.Births or Measure.Rate or Measure.Intensity)
                    .Select(table => table.Year)
            )
            .Order();

    /// <summary>The most birth orders that any year has.</summary>
    public int MostOrders => ByOrder.Max(kind => (int?)kind.Orders) ?? 0;

    /// <summary>The years with births or rates by order.</summary>
    public HashSet<int> YearsByOrder => YearsByOrderOf(Measure.Births, Measure.Rate);

    /// <summary>The years that give intensities without any parities being rebuilt.</summary>
    public IEnumerable<int> YearsWithOwnParities =>
        YearsByOrderOf(Measure.Intensity).Union(YearsByOrder.Intersect(YearsByOrderOf(Measure.Exposure)));

    private IEnumerable<(int Year, Measure Measure, int Orders)> ByOrder =>
        Schedules
            .Select(schedule =>
                (schedule.Year, Measure: (Measure)schedule.Quantity, Orders: schedule.Order?.Number ?? 0)
            )
            .Concat(Tables.Select(table => (table.Year, table.Measure, Orders: table.OrderCount)))
            .Where(kind => kind.Orders > 0);

    private HashSet<int> YearsByOrderOf(params Measure[] measures) =>
        [.. ByOrder.Where(kind => measures.Contains(kind.Measure)).Select(kind => kind.Year)];
}
