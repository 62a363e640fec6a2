namespace FertilityPipeline.Demography;

/// <summary>How the fixed point of the adjustment is found.</summary>
public enum TempoSolver
{
    /// <summary>Anderson acceleration, then each <see cref="SolverFallback"/> if that fails.</summary>
    Anderson,

    /// <summary>The iteration of Kohler and Ortega 2002, §6, which often diverges on real data.</summary>
    Plain,
}

/// <summary>The choices that the tempo adjustment leaves open.</summary>
public sealed record TempoSettings
{
    /// <summary>
    /// The lowest NVR that an estimate can take. Below it, the adjustment of real series starts to fail.
    /// </summary>
    internal const double LowestEstimatedNvr = 3;

    /// <summary>The highest NVR that an estimate can take: the trend is by then nearly a straight line.</summary>
    internal const double HighestEstimatedNvr = 1e5;

    /// <summary>The smoother's NVR for the mean age. Null estimates it for each series by maximum likelihood.</summary>
    public double? Nvr
    {
        get;
        init => field = value is { } nvr ? IrwSmoother.CheckNvr(nvr) : null;
    } = 30;

    /// <summary>The same for the log standard deviation.</summary>
    public double? VarianceNvr
    {
        get;
        init => field = value is { } nvr ? IrwSmoother.CheckNvr(nvr) : null;
    } = 30;

    /// <summary>False fixes δ at 0.</summary>
    public bool VarianceEffects { get; init; } = true;

    /// <summary>The solver.</summary>
    public TempoSolver Solver { get; init; }

    /// <summary>The youngest age of the moments, by parity. The last also serves all higher parities.</summary>
    public IReadOnlyList<int> MinAges
    {
        get;
        init =>
            field = value is { Count: > 0 }
                ? [.. value]
                : throw new ArgumentException("At least one age is needed.", nameof(value));
    } = [15, 18, 20, 21, 23];

    /// <summary>The oldest age of the moments.</summary>
    public int MaxAge { get; init; } = 45;

    /// <summary>Years that start a new series: nothing is smoothed between such a year and the one before.</summary>
    public IReadOnlyList<int> Breaks
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The ages of the moments at one parity.</summary>
    public AgeWindow WindowOf(Parity parity) => new(MinAges[Math.Min(parity.Children, MinAges.Count - 1)], MaxAge);

    /// <summary>Whether every parity's window lies within the <see cref="Ages"/>, and holds more than one.</summary>
    internal bool HasWindows => MinAges.All(age => age >= Ages.Youngest && age < MaxAge) && MaxAge <= Ages.Oldest;

    /// <summary>The record's own equality compares the two lists by reference.</summary>
    internal bool GivesSameAs(TempoSettings other) =>
        MinAges.SequenceEqual(other.MinAges)
        && Breaks.SequenceEqual(other.Breaks)
        && (Nvr, VarianceNvr, VarianceEffects, Solver, MaxAge)
            == (other.Nvr, other.VarianceNvr, other.VarianceEffects, other.Solver, other.MaxAge);
}
