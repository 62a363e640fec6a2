using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace FertilityPipeline.Engine.Jobs;

/// <summary>Splits a table by country into parts, each made by a job of its own.</summary>
internal static class ReleaseParts
{
    private const long MinRows = 1_000_000;
    private const int MaxParts = 16;

    private const int MaxPartsByCode = 128;

    /// <summary>
    /// For a run: bounds that depend on the codes alone, so that a change to one country changes one part. Up to 128
    /// countries have a part each. With more, a part begins at each code whose hash divides by the parts' mean size.
    /// That is a power of two, so it seldom changes as countries come and go.
    /// </summary>
    public static List<List<ReleaseCountry>> ByCode(IReadOnlyList<ReleaseCountry> countries)
    {
        var meanSize = BitOperations.RoundUpToPowerOf2((uint)(countries.Count + MaxPartsByCode - 1) / MaxPartsByCode);
        List<List<ReleaseCountry>> parts = [];
        foreach (var country in countries)
        {
            var hash = BinaryPrimitives.ReadUInt32LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes(country.Code)));
            if (parts.Count == 0 || hash % meanSize == 0)
            {
                parts.Add([]);
            }

            parts[^1].Add(country);
        }

        return parts;
    }

    /// <summary>What tells a part's job from the others, as "of AUT" or "of AUT to BEL".</summary>
    public static string Label(IReadOnlyList<string> codes) =>
        codes.Count == 1 ? $"of {codes[0]}" : $"of {codes[0]} to {codes[^1]}";

    /// <summary>For a sweep: a few large parts, and at least one, with the countries in order.</summary>
    public static List<List<ReleaseCountry>> ByRows(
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
