namespace FertilityPipeline.Engine.Populations;

/// <summary>A list of codes or names that was split at its commas, although a name may have some.</summary>
internal sealed class CountryChoice(IReadOnlyList<string> pieces)
{
    private const int MostPieces = 4;

    private static readonly string[] Commas = [",", ", "];

    /// <summary>All that an item of the list may be.</summary>
    public IEnumerable<string> Readings =>
        from start in Enumerable.Range(0, pieces.Count)
        from length in Lengths(start)
        from comma in Commas
        select string.Join(comma, pieces.Skip(start).Take(length));

    /// <summary>The longest reading that is known wins.</summary>
    /// <param name="codesOf">What a text stands for; nothing if it is unknown.</param>
    /// <param name="refuse">For a piece that is unknown.</param>
    public List<string> Codes(Func<string, List<string>> codesOf, Func<string, Exception> refuse)
    {
        List<string> codes = [];
        for (var start = 0; start < pieces.Count; )
        {
            var (length, found) = Lengths(start)
                .Reverse()
                .Select(length => (length, Codes: codesOf(string.Join(", ", pieces.Skip(start).Take(length)))))
                .FirstOrDefault(reading => reading.Codes.Count > 0);
            codes.AddRange(found ?? throw refuse(pieces[start]));
            start += length;
        }

        return [.. codes.Distinct().Order(StringComparer.Ordinal)];
    }

    private IEnumerable<int> Lengths(int start) => Enumerable.Range(1, Math.Min(MostPieces, pieces.Count - start));
}
