namespace FertilityPipeline.Demography;

/// <summary>Whether a series has an adjustment.</summary>
public enum ConvergenceStatus
{
    /// <summary>One more step would change no γ, δ or ā by 1e-9.</summary>
    Converged,

    /// <summary>No solution was found.</summary>
    NotConverged,

    /// <summary>Fewer than five years have a mean and a spread.</summary>
    ShortSeries,
}

/// <summary>
/// What is tried, in this order, where the accelerated iteration fails. The first solution found is taken.
/// </summary>
public enum SolverFallback
{
    /// <summary>The solver itself found the solution, or none was found.</summary>
    None,

    /// <summary>The solution at a higher NVR, followed down.</summary>
    Continuation,

    /// <summary>
    /// Very short plain steps from the observed slopes. Such a solution mostly rests on the cap in some year.
    /// </summary>
    Damped,
}

/// <summary>How the adjustment of the years between two breaks went.</summary>
public sealed record Convergence
{
    internal Convergence(int fromYear, int toYear, ConvergenceStatus status) =>
        (FromYear, ToYear, Status) = (fromYear, toYear, status);

    /// <summary>The first year.</summary>
    public int FromYear { get; }

    /// <summary>The last year.</summary>
    public int ToYear { get; }

    /// <summary>The outcome.</summary>
    public ConvergenceStatus Status { get; }

    /// <summary>The NVR of the mean age. Null where a series was too short to estimate it.</summary>
    public double? Nvr { get; internal init; }

    /// <summary>The NVR of the log standard deviation. Also null without variance effects.</summary>
    public double? VarianceNvr { get; internal init; }

    /// <summary>The steps taken, those of the fallbacks included.</summary>
    public int Iterations { get; internal init; }

    /// <summary>
    /// The largest change that one more plain step would make. Null if there was no step, or it was not finite.
    /// </summary>
    public double? Residual { get; internal init; }

    /// <summary>Which fallback found the solution, if one was needed.</summary>
    public SolverFallback Fallback { get; internal init; }
}
