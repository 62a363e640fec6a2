namespace FertilityPipeline.Tests.Sources;

public class SourcesOrderTests
{
    [Fact]
    public void Each_folder_uses_only_those_before_it() =>
        FolderOrder.Holds(
            typeof(SourceReader).Assembly,
            "FertilityPipeline.Sources",
            ["", "Downloads", "Files", "Tables", "Cells", "Layouts", "Tidying", "Merging", "Reading", "Drafting"]
        );
}
