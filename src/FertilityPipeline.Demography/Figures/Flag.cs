using System.ComponentModel;

namespace FertilityPipeline.Demography.Figures;

/// <summary>
/// Why a figure is null, or needs care. Flags pass on to all that is derived from it. Artifacts store the numbers.
/// </summary>
[Flags]
internal enum Flag : long
{
    None = 0,

    [Description("The tempo effect r would pass 0.9 at some age, and is held there")]
    Capped = 1,

    [Description("One of the last years, which move when data arrive")]
    EndOfSeries = 2,

    [Description("The tempo effect r passes 0.6 at some age")]
    ExtremeTempo = 4,

    [Description("The cohort cannot finish the schedule, or has over 1% of its births after age 55")]
    ImplausibleScenario = 8,

    [Description("A share outside 0 to 1, which sums of incidence rates can give")]
    ImpossibleValue = 16,

    [Description("The input lacks a cell that the figure needs")]
    MissingData = 32,

    [Description("No value: there are no births to divide by")]
    NoBirths = 64,

    [Description("The year has no intensities, or the projection was made without them")]
    NoParityData = 128,

    [Description("No value: the adjustment has no solution that could be found")]
    NotConverged = 256,

    [Description("The birth orders do not add up to the total")]
    OrderMismatch = 512,

    [Description("The cohort was not seen at all ages: a total is a lower bound, and other figures have no value")]
    PartialHistory = 1024,

    [Description("No value: fewer than five years to smooth, or ten to project a trend from")]
    ShortSeries = 2048,

    [Description("Too few births or women for a reliable figure")]
    SparseData = 4096,

    [Description("From the country's last good observations")]
    Stale = 8192,

    [Description("No value: the year before or after is missing, or lies beyond a break")]
    NoAdjacentYear = 16384,

    [Description("The birth histories or counts do not see every age")]
    UnseenAges = 32768,

    [Description("The birth histories or the monthly counts end within the year, or its births look incomplete")]
    PartialYear = 65536,

    [Description("The women were derived from births over rates")]
    ExposureFromRates = 1 << 17,

    [Description("The series has too few years in a row for a part of the method, which does without it")]
    ReducedMethod = 1 << 18,

    [Description("The women were carried on from those of an earlier year")]
    WomenDerived = 1 << 19,

    [Description("The projection starts from the monthly births since its base year")]
    Nowcast = 1 << 20,

    [Description("Groups of ages were split into single years")]
    AgesSplit = 1 << 21,

    [Description("The series has a break in this year")]
    Break = 1 << 22,

    [Description("The input was changed by a declared correction")]
    Corrected = 1 << 23,

    [Description("The source marks its figures as estimated")]
    Estimated = 1 << 24,

    [Description("Exposures were derived from counts of the population")]
    ExposureFromPopulation = 1 << 25,

    [Description("The figure, or input that it rests on, fails a check of plausibility")]
    Implausible = 1 << 26,

    [Description("The input was converted from another Lexis shape to age by year")]
    LexisConverted = 1 << 27,

    [Description("The women's parities were rebuilt from their cohorts' births")]
    ParityRebuilt = 1 << 28,

    [Description("The input is provisional")]
    Provisional = 1 << 29,

    [Description("Births of unknown age or order were spread over the known ones")]
    UnknownSpread = 1 << 30,

    [Description("No year has both monthly and annual births, so a gap in coverage would pass for a change")]
    MonthsUnchecked = 1L << 31,

    [Description("The women's parities rest on assumed births by order before the series' first year")]
    ParityAssumed = 1L << 32,

    [Description("Parities were rebuilt for a region or group, although women move into it and out of it")]
    OpenPopulation = 1L << 33,

    [Description("The first year has a tempo effect, which this split takes for quantum: use the decomposition table")]
    TempoAtStart = 1L << 34,

    [Description("The change is taken in one step over years that lack the measure")]
    SpansGap = 1L << 35,

    [Description("The sources have no total, so the country is the sum of its groups, and lacks any that they lack")]
    SumOfGroups = 1L << 36,

    [Description("A few births at ages without women were counted at the nearest ages that have them")]
    EdgesFolded = 1L << 37,
}
