namespace FertilityPipeline.Demography.Observations;

/// <summary>What a cell counts. The first four are those of <see cref="Quantity"/>.</summary>
internal enum Measure
{
    Births,

    /// <summary>
    /// Births per woman and year. That of a closed group, such as 20-24, is the mean over its ages. That of an open
    /// group counts once towards the TFR, as HFD's 12- and 55+ do. That of all ages is the source's own TFR.
    /// </summary>
    Rate,

    /// <summary>Person-years. With an order, those of the women at risk of it: parity 0 has order 1.</summary>
    Exposure,

    Intensity,

    /// <summary>Women on 1 January, by completed age. Those of 31 December belong to the next year.</summary>
    Population,

    /// <summary>Women in the middle of the year, or its mean population.</summary>
    MidYearPopulation,

    /// <summary>Women on one date, by completed age and the order that they are at risk of.</summary>
    Census,
}

/// <summary>The part of the Lexis diagram that a year and an age stand for.</summary>
internal enum Shape
{
    /// <summary>Age in completed years (HFD's RR).</summary>
    Square,

    /// <summary>
    /// After the birthday: the cohort is year − age. Also takes an open age, whose cohort is not given.
    /// </summary>
    LowerTriangle,

    /// <summary>Before the birthday: the cohort is year − age − 1.</summary>
    UpperTriangle,

    /// <summary>Age reached during the year, which is year − cohort (HFD's VV).</summary>
    AgeReached,

    /// <summary>
    /// A cohort at one completed age (HFD's VH). The year is cohort + age, and the cell runs on into the next year.
    /// </summary>
    CohortAge,
}

/// <summary>What a source says about its own figures.</summary>
[Flags]
internal enum Marks
{
    None = 0,
    Provisional = 1,
    Estimated = 2,

    /// <summary>The year is not comparable with the one before.</summary>
    Break = 4,

    /// <summary>Set by tidying: the ages do not add up to the source's own total, or a sum lacks a member.</summary>
    Incomplete = 8,

    /// <summary>
    /// Set by tidying: the few births at ages without women were added to the nearest ages with them.
    /// </summary>
    EdgesFolded = 16,
}

/// <summary>The marks on the figures that were kept of one measure and year.</summary>
internal sealed record ObservedMarks(Measure Measure, int Year, Marks Marks);

internal readonly record struct RawCell(Band Age, Band Order, double Value);

/// <summary>One measure of one year as a source gave it, which needs preparation before it is a schedule.</summary>
/// <param name="Measure">What it counts.</param>
/// <param name="Shape">What its ages mean.</param>
/// <param name="Year">The calendar year.</param>
/// <param name="Cells">
/// Sorted by order, then age. Either all are of <see cref="Band.All"/> orders, or they run from order 1 to an open one,
/// beside the unknown. No value is missing, and no two cells of one order overlap.
/// </param>
internal sealed record RawTable(Measure Measure, Shape Shape, int Year, RawCell[] Cells)
{
    /// <summary>Of a census.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The open order; 0 in a table of all orders together.</summary>
    public int OrderCount => Cells[^1].Order.First;
}
