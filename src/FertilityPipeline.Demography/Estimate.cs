using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography;

/// <summary>One figure of a <see cref="FertilityAnalysis"/>, as the command's tables hold it.</summary>
public sealed class Estimate
{
    internal Estimate(Figure figure, Interval? interval = null)
    {
        (Value, Lower, Upper) = (figure.Value, interval?.Lower, interval?.Upper);
        Flags = figure.Flags.ToText().Split(';', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>
    /// In the indicator's unit. Null if the data cannot give it. A value can be doubtful too, so read
    /// <see cref="Flags"/>.
    /// </summary>
    public double? Value { get; }

    /// <summary>The lower end of its interval, if its method has one.</summary>
    public double? Lower { get; }

    /// <summary>The upper end of its interval, if its method has one.</summary>
    public double? Upper { get; }

    /// <summary>
    /// Why it is null or needs care, such as <c>end_of_series</c>. The manual's page on tables lists them.
    /// </summary>
    public IReadOnlyList<string> Flags { get; }

    /// <summary>Where the command's table would have no row.</summary>
    internal static Estimate Unsupported { get; } = new(Figure.Missing(Flag.MissingData));

    /// <summary>
    /// For people, such as <c>1.912 (1.804 to 2.031) end_of_series</c>. It reads the same in every locale.
    /// </summary>
    public override string ToString()
    {
        var value = Value is null ? "no value" : Invariant($"{Value:F3}");
        var interval = Lower is null ? "" : Invariant($" ({Lower:F3} to {Upper:F3})");
        return $"{value}{interval} {string.Join(", ", Flags)}".TrimEnd();
    }
}
