using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// The values that an indicator can have in any population: wide enough for the Hutterites, a famine, or Romania in
/// 1967.
/// </summary>
/// <param name="Min">Of all orders together.</param>
/// <param name="Max">Of all orders together.</param>
/// <param name="LikelyCause">Of a figure outside.</param>
internal sealed record Possible(double Min, double Max, string LikelyCause)
{
    private const string OfLevel = "a wrong unit, or a part of the births or the women taken for the whole";
    private const string OfAges = "ages that are missing or miscoded, or very few births";
    private const string OfPace = "a break in the series, or a change of timing too sudden for the method";
    private const string OfParities = "very few women of some parity, or women by parity who do not fit the births";
    private const string OfEvents = "a wrong unit, or events and persons of different populations";

    public static Possible Count { get; } = new(0, 1e9, OfLevel);
    public static Possible Fertility { get; } = new(0.1, 14, OfLevel) { OfOneOrder = (0, 12) };
    public static Possible GapInFertility { get; } = new(-3, 3, OfParities);
    public static Possible MothersAge { get; } = new(16, 42, OfAges) { OfOneOrder = (14, 50) };
    public static Possible AgeSpread { get; } = new(2, 12, OfAges) { OfOneOrder = (0, 15) };
    public static Possible Interval { get; } = new(0.5, 20, OfParities);
    public static Possible WaitingTime { get; } = new(0, 35, OfParities);
    public static Possible MeanOrder { get; } = new(1, 8, OfParities);
    public static Possible Share { get; } = new(0, 1, OfParities);
    public static Possible Childless { get; } = new(0, 0.7, OfLevel);

    /// <summary>Sums of incidence rates leave 0 to 1 when timing changes, which has a flag of its own.</summary>
    public static Possible SummedShare { get; } = new(-1.5, 3, OfParities);

    public static Possible Gamma { get; } = new(-1, 1, OfPace);
    public static Possible Delta { get; } = new(-0.1, 0.1, OfPace);
    public static Possible TempoEffect { get; } = new(-1, 0.7, OfPace) { OfOneOrder = (-2, 0.9) };

    /// <summary>After a fast decline, the women of high parities are many times those of the year's table.</summary>
    public static Possible ParityEffect { get; } = new(-0.4, 0.5, OfParities) { OfOneOrder = (-0.9, 10) };

    public static Possible EventTotal { get; } = new(0, 3, OfEvents);
    public static Possible AdjustedEventTotal { get; } = new(0, 3, OfPace);
    public static Possible AnyAge { get; } = new(0, 130, OfEvents);
    public static Possible RiseInAge { get; } = new(-5, 5, OfPace);
    public static Possible LifeExpectancy { get; } = new(5, 100, OfEvents);
    public static Possible AdultsAgeAtDeath { get; } = new(32, 100, OfEvents);

    /// <summary>Where the figures of one order have another range.</summary>
    public (double Min, double Max)? OfOneOrder { get; private init; }

    public (double Min, double Max) Bounds(bool isOfOneOrder) =>
        isOfOneOrder && OfOneOrder is { } own ? own : (Min, Max);

    /// <summary>
    /// A cohort that was not seen from the start has only a lower bound, which may be any amount too low.
    /// </summary>
    public bool Excludes(Figure figure, bool isOfOneOrder)
    {
        var (min, max) = Bounds(isOfOneOrder);
        return figure.Value > max + Figure.Rounding
            || (figure.Value < min - Figure.Rounding && !figure.Flags.HasFlag(Flag.PartialHistory));
    }

    public Figure Checked(Figure figure, bool isOfOneOrder) =>
        Excludes(figure, isOfOneOrder) ? figure.With(Flag.Implausible) : figure;
}
