using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Preparation;

/// <summary>
/// The ages at which histories have women in a year. Looking back, a survey loses its oldest ages one by one.
/// </summary>
internal readonly record struct SeenAges(int First, int Last)
{
    /// <summary>
    /// Without these ages, a total is too low to be of use, and the return of each would pass for postponement.
    /// </summary>
    public const int FirstNeeded = 18;
    public const int LastNeeded = 44;

    public bool AreEnough => First <= FirstNeeded && Last >= LastNeeded;

    public static SeenAges Of(double[] exposure) =>
        new(
            Ages.Youngest + Array.FindIndex(exposure, years => years > 0),
            Ages.Youngest + Array.FindLastIndex(exposure, years => years > 0)
        );

    public bool Contains(int age) => age >= First && age <= Last;

    public Flag FlagsFrom(int firstAge) =>
        Contains(firstAge) && Contains(Ages.LastRequired) ? Flag.None : Flag.UnseenAges;
}
