namespace FertilityPipeline.Tests.Support;

/// <summary>
/// The real data of 24 populations, and its database under the default settings, built once for all tests.
/// </summary>
internal static class Hfd2014
{
    private static readonly Lazy<string> Built = new(() =>
    {
        var folder = new TempFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        Fertility.Run(Input, folder.Root);
        return folder.Root;
    });

    public static string Input => Repository.Shared("data/hfd-2014/input");

    /// <summary>Tests only read it.</summary>
    public static string Database => Built.Value;
}
