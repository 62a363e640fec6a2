namespace FertilityPipeline.Demography.Options;

/// <summary>
/// A user's own paces of postponement, by parity. The last value of a list serves all higher parities.
/// </summary>
internal sealed record Scenario(string Name, IReadOnlyList<double> Gammas, IReadOnlyList<double> Deltas)
{
    public Pace PaceOf(int parity) =>
        new(Gammas[Math.Min(parity, Gammas.Count - 1)], Deltas[Math.Min(parity, Deltas.Count - 1)]);
}
