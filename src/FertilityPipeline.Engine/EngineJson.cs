using System.Text.Json.Serialization;

namespace FertilityPipeline.Engine;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(CompareDetail))]
[JsonSerializable(typeof(MergeDetail))]
[JsonSerializable(typeof(HindcastDetail))]
[JsonSerializable(typeof(IReadOnlyList<GridAxis>))]
[JsonSerializable(typeof(Job))]
[JsonSerializable(typeof(RunRequest))]
[JsonSerializable(typeof(ReleaseScope))]
internal sealed partial class EngineJson : JsonSerializerContext;
