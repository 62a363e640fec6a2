namespace FertilityPipeline.Benchmarks;

/// <summary>The command of the first release, built from git's history, to time today's beside.</summary>
internal static class FirstRelease
{
    private const string Commit = "5fa6ca5";

    /// <summary>Returns the executable.</summary>
    public static string Build(Bench bench)
    {
        var (source, built) = (bench.NewPath(), bench.NewPath());
        Bench.Measure("git", ["clone", "--quiet", "--no-checkout", ".", source]);
        Bench.Measure("git", ["-C", source, "checkout", "--quiet", Commit]);
        var project = Path.Combine(source, "src", "FertilityPipeline.Cli");
        Bench.Measure("dotnet", ["publish", project, "-c", "Release", "-o", built, "--disable-build-servers"]);
        return Path.Combine(built, "fertility");
    }
}
