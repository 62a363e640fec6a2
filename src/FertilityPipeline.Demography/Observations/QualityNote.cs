namespace FertilityPipeline.Demography.Observations;

internal enum Severity
{
    Info,
    Warning,
    Error,
}

/// <summary>A row of the <c>quality</c> table.</summary>
internal sealed record QualityNote(int? Year, string Check, Severity Severity, string Message);
