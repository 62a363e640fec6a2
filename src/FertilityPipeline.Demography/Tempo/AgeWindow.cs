namespace FertilityPipeline.Demography;

/// <summary>
/// The ages over which the moments of a schedule are taken. Outside them, r keeps its value at the nearest edge.
/// </summary>
public sealed record AgeWindow
{
    /// <summary>Creates a window of at least two ages, both ends included.</summary>
    public AgeWindow(int from, int to)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Ages.IndexOf(from), Ages.IndexOf(to), nameof(from));
        From = from;
        To = to;
    }

    /// <summary>The youngest age.</summary>
    public int From { get; }

    /// <summary>The oldest age.</summary>
    public int To { get; }
}
