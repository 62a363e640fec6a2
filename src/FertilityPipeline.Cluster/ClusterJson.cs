using System.Text.Json.Serialization;

namespace FertilityPipeline.Cluster;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(RunResult))]
internal sealed partial class ClusterJson : JsonSerializerContext;
