namespace FertilityPipeline.Demography.Observations;

/// <summary>
/// The women whom a sum over parities lacks. A blank cell mostly stands for next to no women; where the ages around it
/// show that it hides many, the sum would inflate the rates.
/// </summary>
/// <param name="Share">By which total fertility would be off.</param>
/// <param name="Parity">Of the blank cell that matters most.</param>
/// <param name="Age">Of that cell; null if the parity is blank at every age.</param>
internal sealed record HiddenWomen(double Share, int Parity, int? Age)
{
    /// <summary>
    /// Any population has women of the first three. Higher ones can be blank at all ages in a small one.
    /// </summary>
    public const int MainParities = 3;

    /// <summary>HFD's threshold, under which files leave cells blank.</summary>
    private const double FewWomen = 5;

    /// <summary>Whether the sum cannot stand for all women.</summary>
    public bool AreMany => Share > 0.001;

    public string Cell => Age is null ? Invariant($"parity {Parity}") : Invariant($"age {Age}, parity {Parity}");

    /// <param name="parities">By parity, and then for each of the <see cref="Ages"/>; NaN where blank.</param>
    /// <param name="births">Of all orders, if they are known.</param>
    /// <returns>Null if no blank hides any.</returns>
    public static HiddenWomen? In(double[][] parities, double[]? births)
    {
        var absent = Array.FindIndex(parities, women => Array.TrueForAll(women, double.IsNaN));
        if (
            absent >= 0
            && (absent < MainParities || parities[absent..].Any(women => women.Any(count => count >= FewWomen)))
        )
        {
            return new(1, absent, Age: null);
        }

        double WeightOf(int index) => births?[index] ?? (Band.RequiredAges.Covers(Ages.Youngest + index) ? 1 : 0);
        List<HiddenWomen> blanks = [];
        double weights = 0;
        for (var index = 0; index < Ages.Count; index++)
        {
            weights += WeightOf(index);
            for (var parity = 0; parity < parities.Length; parity++)
            {
                if (
                    double.IsNaN(parities[parity][index])
                    && Behind(parities[parity], index, parity) is var hidden and >= FewWomen
                    && Listed(parities, index) is { } listed
                )
                {
                    blanks.Add(new(WeightOf(index) * hidden / (hidden + listed), parity, Ages.Youngest + index));
                }
            }
        }

        var error = blanks.Sum(blank => blank.Share);
        return error > 0 ? blanks.MaxBy(blank => blank.Share)! with { Share = error / weights } : null;
    }

    /// <summary>Null where every parity is blank: such an age has no sum to be wrong.</summary>
    private static double? Listed(double[][] parities, int index)
    {
        var known = Array.FindAll(parities, women => !double.IsNaN(women[index]));
        return known.Length > 0 ? known.Sum(women => women[index]) : null;
    }

    /// <summary>
    /// The smaller of the nearest values on each side. Only the childless exist before a parity's first value.
    /// </summary>
    private static double Behind(double[] women, int index, int parity)
    {
        var younger = Array.FindLastIndex(women, index, value => !double.IsNaN(value));
        var older = Array.FindIndex(women, index, value => !double.IsNaN(value));
        return (younger, older) switch
        {
            (>= 0, >= 0) => Math.Min(women[younger], women[older]),
            (>= 0, _) => women[younger],
            (_, >= 0) when parity == 0 => women[older],
            _ => 0,
        };
    }
}
