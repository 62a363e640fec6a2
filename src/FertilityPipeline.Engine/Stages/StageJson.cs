using System.Text.Json.Serialization;

namespace FertilityPipeline.Engine.Stages;

/// <summary>The details of jobs. They are part of the jobs' keys.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(CompareDetail))]
[JsonSerializable(typeof(GatherDetail))]
[JsonSerializable(typeof(FitDetail))]
[JsonSerializable(typeof(HindcastDetail))]
[JsonSerializable(typeof(IReadOnlyList<GridAxis>))]
internal sealed partial class StageJson : JsonSerializerContext;
