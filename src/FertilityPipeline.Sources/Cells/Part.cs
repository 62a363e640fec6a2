namespace FertilityPipeline.Sources.Cells;

/// <summary>What a row says beyond its place. The rows of a cell's different parts are added up.</summary>
/// <param name="Member">Which of the merged regions, or of the labels under <c>where</c>, it is of.</param>
/// <param name="Age">Its own label, where several mean one age.</param>
/// <param name="Order">The same for an order.</param>
internal readonly record struct Part(string? Member = null, string? Age = null, string? Order = null);
