using FertilityPipeline.Demography;
using FertilityPipeline.Engine.Runs;
using NetArchTest.Rules;

namespace FertilityPipeline.Tests.Product;

/// <summary>Each folder is a namespace, and uses only those before it.</summary>
public sealed class LayoutTests
{
    [Fact]
    public void The_folders_of_the_engine_are_in_order() =>
        FolderOrder.Holds(
            typeof(Plan).Assembly,
            "FertilityPipeline.Engine",
            "Configuration",
            "Populations",
            "Pipelines",
            "Snapshots",
            "Tables",
            "Jobs",
            "Artifacts",
            "Stages",
            "Sweeps",
            "Runs",
            "Revisions",
            "Releases",
            "Queries"
        );

    /// <summary>
    /// The root holds the formulas, and also the way in, which keeps the library's one public namespace.
    /// </summary>
    [Fact]
    public void The_folders_of_the_library_are_in_order()
    {
        Type[] wayIn =
        [
            typeof(Population),
            typeof(AnalysisOptions),
            typeof(FertilityAnalysis),
            typeof(Estimate),
            typeof(Decomposition),
        ];
        Assert.Empty(
            FolderOrder.Faults(
                [.. typeof(Ages).Assembly.GetTypes().Except(wayIn)],
                "FertilityPipeline.Demography",
                "",
                "Figures",
                "Observations",
                "Options",
                "Preparation",
                "Indicators",
                "Projections",
                "Changes",
                "Comparisons",
                "Uncertainty",
                "Backtests",
                "Simulations"
            )
        );
    }

    [Fact]
    public void What_the_kernel_wires_does_not_use_the_kernel()
    {
        var users = Types
            .InAssembly(typeof(Ages).Assembly)
            .That()
            .HaveDependencyOnAny(typeof(FertilityAnalysis).FullName!)
            .GetTypes();
        string[] folders = [.. users.Select(type => type.ReflectionType.Namespace!.Split('.')[^1]).Distinct()];
        Assert.Contains("Backtests", folders);
        Assert.Empty(folders.Except(["Demography", "Comparisons", "Uncertainty", "Backtests"]));
    }
}
