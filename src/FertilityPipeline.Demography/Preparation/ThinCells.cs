namespace FertilityPipeline.Demography.Preparation;

/// <summary>Which of a year's cells have too few women to give an intensity.</summary>
/// <param name="MinExposure">In person-years.</param>
/// <param name="YearsPooled">
/// How many years' mean the counts are. It is their sum that must reach the least exposure.
/// </param>
/// <param name="Sample">
/// A survey's person-years by parity without its weights, which say nothing of how many were asked.
/// </param>
internal sealed record ThinCells(double MinExposure, int YearsPooled, double[][]? Sample)
{
    public bool IsThin(int parity, int index, double exposure) =>
        (Sample?[parity][index] ?? exposure) * YearsPooled < MinExposure;
}
