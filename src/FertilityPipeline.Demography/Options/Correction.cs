using FertilityPipeline.Demography.Observations;

namespace FertilityPipeline.Demography.Options;

/// <summary>
/// A declared change to a country's observations: a new value for a cell, a factor, or years to leave out.
/// </summary>
internal sealed record Correction(Band Years, Measure Measure, string Reason)
{
    /// <summary>Null for all ages.</summary>
    public Band? Age { get; init; }

    /// <summary>Null for all orders.</summary>
    public Band? Order { get; init; }

    public double? Value { get; init; }

    /// <summary>What the source must still say, so that a correction does not outlive the fault.</summary>
    public double? Was { get; init; }

    public double? Factor { get; init; }

    /// <summary>Whether a drop spares the figures of all orders together.</summary>
    public bool DropsOrdersOnly { get; init; }

    /// <summary>The measure, as it was declared.</summary>
    public string Of => Measure.ToString().ToLowerInvariant();

    public bool IsAbout(Measure measure) =>
        Measure == (measure == Measure.MidYearPopulation ? Measure.Population : measure);

    public bool Names(RawCell cell) =>
        (Age is not { } ages || ages.Contains(cell.Age))
        && (Order is not { } orders || orders.Covers(cell.Order.First));
}
