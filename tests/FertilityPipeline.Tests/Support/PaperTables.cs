using System.Globalization;

namespace FertilityPipeline.Tests.Support;

/// <summary>The tables of Ortega and Kohler 2002, for Sweden 1998, read in place from the paper's text.</summary>
internal static class PaperTables
{
    /// <summary>The numbers after a row's label, a blank cell as 0.</summary>
    public static double[] Row(int table, string label) => Numbers(Lines(table).First(cells => cells.Contains(label)).SkipWhile(cell => cell != label).Skip(1));

    /// <summary>The rows that start with an age.</summary>
    public static Dictionary<int, double[]> ByAge(int table) => Lines(table)
        .Where(cells => cells[0].Length == 2 && cells[0].All(char.IsAsciiDigit))
        .ToDictionary(cells => int.Parse(cells[0], CultureInfo.InvariantCulture), cells => Numbers(cells.Skip(1)));

    /// <summary>A column from age 16 to 45, printed per thousand.</summary>
    public static double[] Rates(int table, int column) => [.. ByAge(table).Values.Select(row => row[column] / 1000)];

    /// <summary>Table 7's line for 1998: four orders and the total under <paramref name="label"/>, then the same of the block to its right.</summary>
    public static double[] Of1998(string label) => Numbers(Lines(7).SkipWhile(cells => cells[0] != label).ElementAt(1).Skip(2));

    private static IEnumerable<string[]> Lines(int table) => File.ReadLines(Repository.Shared("papers/ortega-kohler-2002-measuring-low-fertility.txt"))
        .SkipWhile(line => !line.StartsWith(FormattableString.Invariant($"**Table {table}:"), StringComparison.Ordinal))
        .TakeWhile(line => !line.StartsWith("Source:", StringComparison.Ordinal))
        .Select(line => line.Split('\t'));

    private static double[] Numbers(IEnumerable<string> cells) =>
        [.. cells.Select(cell => cell.Length == 0 ? 0 : double.Parse(cell.TrimEnd('%'), CultureInfo.InvariantCulture))];
}
