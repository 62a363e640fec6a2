using FertilityPipeline.Demography;

namespace FertilityPipeline.Tests.Product;

/// <summary>Each folder is a namespace, and uses only those before it.</summary>
public sealed class LayoutTests
{
    [Fact]
    public void The_folders_of_the_engine_are_in_order() => FolderOrder.Holds(
        typeof(Plan).Assembly,
        "FertilityPipeline.Engine",
        "Configuration", "Pipelines", "Snapshots", "Tables", "Jobs", "Artifacts", "Stages", "Sweeps", "Runs", "Revisions", "Releases", "Queries");
}
