namespace FertilityPipeline.Tests.Support;

/// <summary>
/// The library's files of fitted constants. With <c>UPDATE_CONSTANTS=1</c>, their tests write them anew.
/// </summary>
internal static class BuiltInFile
{
    public static bool IsUpdated => Environment.GetEnvironmentVariable("UPDATE_CONSTANTS") == "1";

    public static void Write(string file, IEnumerable<(string Part, IReadOnlyList<double> Values)> parts) =>
        File.WriteAllLines(
            PathOf(file),
            [
                "part,index,value",
                .. from part in parts
                from value in part.Values.Index()
                select Invariant($"{part.Part},{value.Index},{value.Item:G12}"),
            ]
        );

    private static string PathOf(string file) =>
        Path.Combine(Repository.Root, "src", "FertilityPipeline.Demography", "Forecasting", file);
}
