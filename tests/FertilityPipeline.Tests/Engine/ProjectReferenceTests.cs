using System.Xml.Linq;

namespace FertilityPipeline.Tests.Engine;

public class ProjectReferenceTests
{
    private static readonly string[][] Layers =
    [
        ["Demography"],
        ["Sources", "Storage"],
        ["Engine"],
        ["Cluster", "Reporting"],
        ["Cli"],
    ];

    [Fact]
    public void References_point_one_way()
    {
        static int LayerOf(string path) => Array.FindIndex(Layers, layer => layer.Contains(path.Split('.')[^2]));
        var references = (
            from folder in Directory.GetDirectories(Path.Combine(Repository.Root, "src"))
            from project in Directory.GetFiles(folder, "*.csproj")
            from reference in XDocument.Load(project).Descendants("ProjectReference")
            select (From: project, To: reference.Attribute("Include")!.Value)
        ).ToList();

        Assert.NotEmpty(references);
        Assert.All(references, reference => Assert.InRange(LayerOf(reference.To), 0, LayerOf(reference.From) - 1));
    }

    [Fact]
    public void Demography_is_the_only_library_with_public_types()
    {
        var assemblies = Directory
            .GetFiles(AppContext.BaseDirectory, "FertilityPipeline.*.dll")
            .Select(file => Path.GetFileNameWithoutExtension(file));
        Assert.Equal(
            ["FertilityPipeline.Demography"],
            assemblies.Where(name =>
                name != "FertilityPipeline.Tests" && System.Reflection.Assembly.Load(name).GetExportedTypes().Length > 0
            )
        );
    }
}
