using System.Globalization;

namespace FertilityPipeline.Tests.Support;

/// <summary>HFD's own indicators, read in place.</summary>
internal static class Published
{
    /// <summary>
    /// A column's values by country and year or cohort. A country's own file has no codes, so it takes
    /// <paramref name="country"/>.
    /// </summary>
    public static Dictionary<(string Country, int Year), double> Column(
        string file,
        string column,
        string? country = null
    )
    {
        var rows = File.ReadLines(Repository.Shared($"data/{file}"))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .SkipWhile(cells => cells is not ["Code" or "Year" or "Cohort", ..])
            .Where(cells => cells.Length > 0)
            .ToList();
        var index = Array.IndexOf(rows[0], column);
        return rows.Skip(1)
            .Where(row => row[index] != ".")
            .ToDictionary(
                row => (country ?? row[0], int.Parse(row[country is null ? 1 : 0], CultureInfo.InvariantCulture)),
                row => double.Parse(row[index], CultureInfo.InvariantCulture)
            );
    }
}
