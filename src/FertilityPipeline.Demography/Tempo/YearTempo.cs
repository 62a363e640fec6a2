namespace FertilityPipeline.Demography;

/// <summary>What the adjustment found for one year of one parity.</summary>
public sealed record YearTempo
{
    internal YearTempo(
        int year,
        ConvergenceStatus status,
        TempoChange? change,
        bool isEndOfSeries,
        bool isInterpolated
    ) => (Year, Status, Change, IsEndOfSeries, IsInterpolated) = (year, status, change, isEndOfSeries, isInterpolated);

    /// <summary>The calendar year.</summary>
    public int Year { get; }

    /// <summary>The outcome for the series that the year is in.</summary>
    public ConvergenceStatus Status { get; }

    /// <summary>γ, δ, ā and r. Null unless the series converged.</summary>
    public TempoChange? Change { get; }

    /// <summary>
    /// Whether the year is within a third of the half-gain period of the end, and so will move when data arrive.
    /// </summary>
    public bool IsEndOfSeries { get; }

    /// <summary>
    /// Whether the year has births at fewer than two ages, so that its tempo comes from its neighbours alone.
    /// </summary>
    public bool IsInterpolated { get; }
}
