namespace FertilityPipeline.Demography.Figures;

/// <summary>A value with its flags. A null value always has a flag that says why.</summary>
internal readonly record struct Figure
{
    /// <summary>The flags under which there is no adjustment, and so no value.</summary>
    public const Flag Unadjusted = Flag.NotConverged | Flag.ShortSeries;

    /// <summary>By how much arithmetic may take a share out of its range.</summary>
    public const double Rounding = 1e-9;

    /// <summary>Kept beside the flags, so that a figure fits in two registers. A sweep moves millions.</summary>
    private const Flag HasValue = (Flag)long.MinValue;

    private readonly double _value;
    private readonly Flag _flags;

    private Figure(double value, Flag flags) => (_value, _flags) = (value, flags);

    public double? Value => _flags < 0 ? _value : null;

    public Flag Flags => _flags & ~HasValue;

    /// <summary>The methods return null only where they have no births to divide by.</summary>
    public static Figure Of(double? value, Flag flags = Flag.None) =>
        value is { } known ? Of(known, flags) : Missing((flags & Unadjusted) != 0 ? flags : flags | Flag.NoBirths);

    public static Figure Of(double value, Flag flags = Flag.None) =>
        (flags & Unadjusted) != 0 ? Missing(flags) : new(value, flags | HasValue);

    public static Figure Missing(Flag why) => new(0, why);

    /// <summary>A figure exactly as it was stored.</summary>
    public static Figure Stored(double? value, Flag flags) =>
        value is { } known ? new(known, flags | HasValue) : Missing(flags);

    public static Figure Of(Figure first, Figure second, Func<double, double, double?> combine) =>
        first.Value is { } x && second.Value is { } y
            ? Of(combine(x, y), first.Flags | second.Flags)
            : Missing(first.Flags | second.Flags);

    public static Figure Sum(IEnumerable<Figure> parts) =>
        parts.Aggregate((total, part) => Of(total, part, (x, y) => x + y));

    public Figure With(Flag more) => new(_value, _flags | more);

    /// <summary>For a share that comes from sums of incidence rates, which can pass 1.</summary>
    public Figure AtMostOne() => Value > 1 + Rounding ? With(Flag.ImpossibleValue) : this;
}
