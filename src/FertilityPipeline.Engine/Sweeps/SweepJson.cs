using System.Text.Json.Serialization;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>The detail of a merging job. It is part of the job's key.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(MergeDetail))]
internal sealed partial class SweepJson : JsonSerializerContext;
