namespace FertilityPipeline.Engine.Jobs;

/// <summary>Splits a table by country into a few large parts, each made by a job of its own.</summary>
internal static class ReleaseParts
{
    private const long MinRows = 1_000_000;
    private const int MaxParts = 16;

    /// <summary>At least one part, with the countries in order.</summary>
    public static List<List<ReleaseCountry>> Split(
        IReadOnlyList<ReleaseCountry> countries,
        Func<ReleaseCountry, long> rowsOf
    )
    {
        var rows = countries.Select(rowsOf).ToList();
        var total = Math.Max(1, rows.Sum());
        var parts = Math.Clamp((total + MinRows - 1) / MinRows, 1, MaxParts);
        var byPart = new SortedDictionary<long, List<ReleaseCountry>>();
        long rowsSoFar = 0;
        foreach (var (country, own) in countries.Zip(rows))
        {
            // A country goes to the part in which its middle row falls.
            rowsSoFar += own;
            var part = Math.Min(parts - 1, (rowsSoFar - (own / 2)) * parts / total);
            byPart.TryAdd(part, []);
            byPart[part].Add(country);
        }

        return [.. byPart.Values];
    }
}
