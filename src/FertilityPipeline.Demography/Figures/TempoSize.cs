namespace FertilityPipeline.Demography.Figures;

internal static class TempoSize
{
    /// <summary>The flags of a tempo effect that is too large to trust, whichever adjustment found it.</summary>
    public static Flag Flags(bool isCapped, bool isExtreme) =>
        (isCapped ? Flag.Capped : Flag.None) | (isExtreme ? Flag.ExtremeTempo : Flag.None);
}
