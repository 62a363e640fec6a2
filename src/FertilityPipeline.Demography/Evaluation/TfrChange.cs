namespace FertilityPipeline.Demography;

/// <summary>
/// A change in the TFR between two years, split on the assumption that the first has no tempo effect (Sobotka 2004,
/// Table 4.10).
/// </summary>
/// <param name="From">The first year's TFR.</param>
/// <param name="To">The second year's TFR.</param>
/// <param name="Adjusted">The second year's adjusted indicator.</param>
public readonly record struct TfrChange(double From, double To, double Adjusted)
{
    /// <summary>The change in the level of fertility.</summary>
    public double Quantum => Adjusted - From;

    /// <summary>The rest of the change, which is the second year's tempo effect.</summary>
    public double Tempo => To - Adjusted;

    /// <summary>The quantum's share of the change. Null if the TFR did not change.</summary>
    public double? QuantumShare => To == From ? null : Quantum / (To - From);
}
