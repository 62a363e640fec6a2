namespace FertilityPipeline.Demography.Preparation;

/// <summary>What a year's input must hold. Births and rates are those of the figure's own order.</summary>
[Flags]
internal enum Needs
{
    Births = 1,
    Rates = 2,
    RatesByOrder = 4,
    Intensities = 8,
    ParityExposures = 16,
    Durations = 32,
    Survey = 64,
    Deaths = 128,
    FirstMarriages = 256,
    OtherEvents = 512,

    /// <summary>Any of the needs that no schedule of births can meet.</summary>
    LifeCourse = Durations | Survey | Deaths | FirstMarriages | OtherEvents,
}
