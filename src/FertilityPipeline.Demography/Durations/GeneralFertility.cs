namespace FertilityPipeline.Demography;

/// <summary>The index that allows for neither age nor parity (Rallu and Toulemon 1994, §II).</summary>
public static class GeneralFertility
{
    /// <summary>
    /// GFI: births over the women aged 15 to 49, times those 35 ages. An age without women is left out of the 35, as
    /// another bound of the reproductive ages would be. Null if there are no women.
    /// </summary>
    /// <param name="births">At all ages.</param>
    /// <param name="firstAge">The age of the first of <paramref name="women"/>.</param>
    /// <param name="women">Their number, or person-years, at consecutive ages.</param>
    public static double? Index(double births, int firstAge, ReadOnlySpan<double> women)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(births);
        var (ages, total) = (0, 0.0);
        for (var i = 0; i < women.Length; i++)
        {
            if (firstAge + i is >= Ages.FirstRequired and <= Ages.LastRequired && women[i] > 0)
            {
                (ages, total) = (ages + 1, total + women[i]);
            }
        }

        return ages > 0 ? ages * births / total : null;
    }
}
