namespace FertilityPipeline.Demography;

/// <summary>One birth order's total in one year, freed of a tempo effect that is the same at all ages.</summary>
public readonly record struct AdjustedTotal
{
    private const double Extreme = 0.6;

    internal AdjustedTotal(double tempo, Func<double, double> totalOver) =>
        (Tempo, Value) = (tempo, totalOver(1 - Math.Min(tempo, TempoChange.Cap)));

    /// <summary>Births per woman.</summary>
    public double Value { get; }

    /// <summary>The yearly rise in the mean age, before the cap.</summary>
    public double Tempo { get; }

    /// <summary>Whether the rise was over 0.9, and was taken as 0.9.</summary>
    public bool IsCapped => Tempo > TempoChange.Cap;

    /// <summary>Whether the rise is over 0.6, so that the adjustment is most of the value.</summary>
    public bool IsExtreme => Tempo > Extreme;
}
