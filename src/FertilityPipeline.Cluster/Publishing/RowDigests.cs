using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Some rows' number and the sum of their hashes, which depends neither on their order nor on their parts.
/// </summary>
internal readonly record struct RowDigest(long Rows, long Sum)
{
    public static RowDigest operator +(RowDigest one, RowDigest other) =>
        new(one.Rows + other.Rows, unchecked(one.Sum + other.Sum));
}

/// <summary>Digests of rows by country. A table without that column has the one country "".</summary>
internal static class RowDigests
{
    public const string CountryColumn = "country";

    /// <summary>As a number it is a NaN, which no release has, and no integer reaches it.</summary>
    private const long Null = long.MaxValue;

    /// <summary>It is stored in the database, so it must stay as it is.</summary>
    public static Dictionary<string, RowDigest> Of(IEnumerable<Frame> batches)
    {
        Dictionary<string, RowDigest> digests = [];
        foreach (var batch in batches)
        {
            var (columns, countryOf) = (batch.Columns.ToArray(), CountryOf(batch));
            var cells = new long[columns.Length];
            for (var row = 0; row < batch.RowCount; row++)
            {
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = Bits(columns[i], row);
                }

                ref var digest = ref CollectionsMarshal.GetValueRefOrAddDefault(digests, countryOf(row), out _);
                digest += new RowDigest(1, Hash<long>(cells));
            }
        }

        return digests;
    }

    public static Func<int, string> CountryOf(Frame batch) =>
        batch.Schema.IndexOf(CountryColumn) >= 0 && batch.Text(CountryColumn) is var countries
            ? row => Session.Storable(countries[row])
            : _ => "";

    /// <summary>The countries whose rows are not the same on both sides, in order.</summary>
    public static List<string> Differing(Dictionary<string, RowDigest> one, Dictionary<string, RowDigest> other) =>
        [
            .. one
                .Keys.Union(other.Keys)
                .Where(country => one.GetValueOrDefault(country) != other.GetValueOrDefault(country))
                .Order(StringComparer.Ordinal),
        ];

    private static long Bits(Column column, int row) =>
        column switch
        {
            TextColumn text => Hash<char>(Session.Storable(text[row])),
            IntegerColumn integers => integers[row] ?? Null,
            _ => ((NumberColumn)column)[row] is { } number ? BitConverter.DoubleToInt64Bits(number) : Null,
        };

    private static long Hash<T>(ReadOnlySpan<T> values)
        where T : struct => unchecked((long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values)));
}
