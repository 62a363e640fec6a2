using System.Globalization;

namespace FertilityPipeline.Tests.Support;

/// <summary>
/// The rates of the Human Fertility Database of 2025, without the two populations that add up others.
/// </summary>
internal static class RecentHfd
{
    private static IEnumerable<string> Lines =>
        File.ReadLines(Repository.Shared("data/hfd-other/asfrRR.txt"))
            .Where(line => line.Split(' ')[0] is not ("DEUTNP" or "GBR_NP"));

    /// <returns>The path of a file of them.</returns>
    public static string CopyTo(TempFolder folder) => folder.Write("asfrRR.txt", string.Join('\n', Lines) + '\n');

    /// <summary>Read without the product's readers.</summary>
    public static Dictionary<(string Country, int Year, int Age), double> Rates() =>
        Lines
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells is [_, [>= '0' and <= '9', ..], _, _])
            .ToDictionary(
                cells => (cells[0], (int)Number(cells[1]), (int)Number(cells[2].TrimEnd('+', '-'))),
                cells => Number(cells[3])
            );

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
