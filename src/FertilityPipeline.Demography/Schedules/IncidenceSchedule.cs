namespace FertilityPipeline.Demography;

/// <summary>Rates of the second kind: births, of one order or of all, over all women of that age.</summary>
public sealed class IncidenceSchedule : AgeSchedule
{
    /// <summary>Creates a schedule from consecutive ages. All other ages are zero.</summary>
    public IncidenceSchedule(int firstAge, ReadOnlySpan<double> rates)
        : base(OnAllAges(firstAge, rates))
    {
    }

    /// <summary>Takes over an array that is known to be valid.</summary>
    internal IncidenceSchedule(double[] values)
        : base(values)
    {
    }
}
