namespace FertilityPipeline.Demography.Options;

/// <summary>The options that notes speak of, as a pipeline file names them.</summary>
internal static class OptionKeys
{
    public const string OpenParity = "table.open_parity";
    public const string MinExposure = "intensities.min_exposure";
    public const string AssumeStart = "parities.assume_start";
    public const string PoolYears = "histories.pool_years";
    public const string MortalitySex = "mortality.sex";
    public const string Draws = "uncertainty.draws";
    public const string ChangeFrom = "tfr_change.from_year";
    public const string ReferenceCohort = "postponement.reference_cohort";
}
