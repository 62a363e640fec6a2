namespace FertilityPipeline.Demography.Observations;

/// <summary>The notes of a reader that put a flag on the figures.</summary>
internal static class SourceDoubts
{
    /// <summary>Birth histories of mothers alone, or of ever-married women.</summary>
    public const string SelectedSample = "selected_sample";

    /// <summary>Dates of another calendar.</summary>
    public const string FutureDates = "future_dates";

    public static bool Has(this CountryObservations observations, string check) =>
        observations.Notes.Any(note => note.Check == check);
}
