namespace FertilityPipeline.Demography.Options;

/// <summary>
/// The steps of the computation that settings change. A sweep repeats a figure only along the axes that reach it.
/// </summary>
[Flags]
internal enum Step
{
    None = 0,
    Orders = 1,
    Intensities = 2,
    Tempo = 4,
    Table = 8,
    Scenario = 16,
}
