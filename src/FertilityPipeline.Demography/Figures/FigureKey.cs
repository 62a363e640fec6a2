namespace FertilityPipeline.Demography.Figures;

/// <summary>
/// What a figure is of. <c>Year</c> is the birth year of a cohort, which alone has a method and a base year.
/// </summary>
internal readonly record struct FigureKey(
    int Year,
    string Indicator,
    string Order,
    string? Method = null,
    int? BaseYear = null
);

/// <summary>The range in which a figure lies, at some level of confidence.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval? Of(double? lower, double? upper) =>
        lower is { } low && upper is { } high ? new(low, high) : null;

    public bool Contains(double value) => Lower <= value && value <= Upper;
}
