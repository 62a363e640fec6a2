namespace FertilityPipeline.Demography;

/// <summary>Rates of the first kind: births of one order over the women at risk of them.</summary>
public sealed class IntensitySchedule : AgeSchedule
{
    /// <summary>Creates a schedule from consecutive ages. All other ages are zero.</summary>
    public IntensitySchedule(int firstAge, ReadOnlySpan<double> intensities)
        : base(OnAllAges(firstAge, intensities)) { }

    /// <summary>Takes over an array that is known to be valid.</summary>
    internal IntensitySchedule(double[] values)
        : base(values) { }

    internal static IntensitySchedule Zero { get; } = new(new double[Ages.Count]);
}
