namespace FertilityPipeline.Demography.Observations;

/// <summary>A country's data cannot be computed under its settings. The other countries go on.</summary>
internal sealed class BadCountryException(string message) : Exception(message);
