namespace FertilityPipeline.Demography;

/// <summary>The pace at which one parity's births are postponed. The default value is no change.</summary>
public readonly record struct Pace
{
    /// <summary>Creates a pace from finite values.</summary>
    public Pace(double gamma, double delta)
    {
        Gamma = double.IsFinite(gamma) ? gamma : throw new ArgumentOutOfRangeException(nameof(gamma));
        Delta = double.IsFinite(delta) ? delta : throw new ArgumentOutOfRangeException(nameof(delta));
    }

    /// <summary>γ, the yearly rise in the mean age of the adjusted schedule.</summary>
    public double Gamma { get; }

    /// <summary>δ, the yearly rise in the log of its standard deviation.</summary>
    public double Delta { get; }
}
