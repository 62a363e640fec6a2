namespace FertilityPipeline.Demography;

/// <summary>Rates of the second kind: births, of one order or of all, over all women of that age.</summary>
public sealed class IncidenceSchedule : AgeSchedule
{
    /// <summary>Creates a schedule from consecutive ages. All other ages are zero.</summary>
    public IncidenceSchedule(int firstAge, ReadOnlySpan<double> rates)
        : base(OnAllAges(firstAge, rates)) { }

    /// <summary>Takes over an array that is known to be valid.</summary>
    internal IncidenceSchedule(double[] values)
        : base(values) { }

    /// <summary>
    /// What a period's rates add to each cohort, where the input tells the cohorts of a square apart.
    /// </summary>
    internal Triangles? ByCohort { get; init; }

    /// <summary>The births per woman that the cohort year − age has at this age within the year.</summary>
    internal double LowerPart(int index) => ByCohort?.Lower[index] ?? Values[index] / 2;

    /// <summary>The same for the cohort before it.</summary>
    internal double UpperPart(int index) => ByCohort?.Upper[index] ?? Values[index] / 2;
}
