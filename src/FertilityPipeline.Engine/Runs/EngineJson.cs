using System.Text.Json.Serialization;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Runs;

/// <summary>What the cluster stores of a run, and what a release's ID hashes of its scope.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(Job))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(ReleaseScope))]
internal sealed partial class EngineJson : JsonSerializerContext;
