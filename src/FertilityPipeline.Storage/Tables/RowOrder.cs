using System.Buffers;

namespace FertilityPipeline.Storage;

/// <summary>
/// Sorts rows by their key columns: text by code unit, nulls first, ties as they came. Keys have few values, so it
/// counts, with as many keys at once as have few combinations.
/// </summary>
internal static class RowOrder
{
    private const int MaxCombinations = 1 << 16;

    /// <summary>Years and ages lie so close that their distance from the lowest can be their rank.</summary>
    private const int MaxUnusedRanks = 256;

    public static int[] Of(Frame frame)
    {
        int[] order = [.. Enumerable.Range(0, frame.RowCount)];
        var rented = ArrayPool<int>.Shared.Rent(2 * order.Length);
        Span<int> ranks = rented.AsSpan(0, order.Length),
            spare = rented.AsSpan(order.Length, order.Length);
        ranks.Clear();
        var combinations = 1;
        for (var key = frame.Schema.KeyCount - 1; key >= 0 && order.Length > 1; key--)
        {
            var distinct = Rank(frame.Columns[key], spare);
            if ((long)combinations * distinct > MaxCombinations)
            {
                SortBy(ranks, combinations, order);
                ranks.Clear();
                combinations = 1;
            }

            for (var row = 0; distinct > 1 && row < ranks.Length; row++)
            {
                ranks[row] += spare[row] * combinations;
            }

            combinations *= distinct;
        }

        SortBy(ranks, combinations, order);
        ArrayPool<int>.Shared.Return(rented);
        return order;
    }

    /// <returns>A number above every rank. If it is 1, the ranks are not filled in.</returns>
    private static int Rank(Column column, Span<int> ranks) =>
        column switch
        {
            Column<int> { Raw: var raw } when !raw.ContainsAnyExcept(raw[0]) => 1,
            TextColumn text => RankTexts(text, ranks),
            IntegerColumn integers => RankIntegers(integers.Raw, ranks),
            _ => throw new InvalidOperationException("A number cannot be a key."),
        };

    private static int RankTexts(TextColumn column, Span<int> ranks)
    {
        string[] sorted = [.. column.Texts.Order(StringComparer.Ordinal)];
        int[] rankOfCode = [.. column.Texts.Select(text => Array.BinarySearch(sorted, text, StringComparer.Ordinal))];
        var codes = column.Raw;
        for (var row = 0; row < codes.Length; row++)
        {
            ranks[row] = rankOfCode[codes[row]];
        }

        return sorted.Length;
    }

    private static int RankIntegers(ReadOnlySpan<int> values, Span<int> ranks)
    {
        var (lowest, highest) = (int.MaxValue, IntegerColumn.Null);
        foreach (var value in values)
        {
            lowest = value == IntegerColumn.Null ? lowest : Math.Min(lowest, value);
            highest = Math.Max(highest, value);
        }

        if ((long)highest - lowest >= MaxUnusedRanks)
        {
            return RankScattered(values, ranks);
        }

        for (var row = 0; row < values.Length; row++)
        {
            ranks[row] = values[row] == IntegerColumn.Null ? 0 : values[row] - lowest + 1;
        }

        return highest - lowest + 2;
    }

    private static int RankScattered(ReadOnlySpan<int> values, Span<int> ranks)
    {
        int[] sorted = [.. values.ToArray().Distinct().Order()];
        for (var row = 0; row < values.Length; row++)
        {
            ranks[row] = Array.BinarySearch(sorted, values[row]);
        }

        return sorted.Length;
    }

    private static void SortBy(ReadOnlySpan<int> ranks, int distinct, Span<int> order)
    {
        var rented = ArrayPool<int>.Shared.Rent(order.Length + distinct + 1);
        Span<int> before = rented.AsSpan(0, order.Length),
            starts = rented.AsSpan(order.Length, distinct + 1);
        order.CopyTo(before);
        starts.Clear();
        foreach (var rank in ranks)
        {
            starts[rank + 1]++;
        }

        for (var rank = 1; rank < distinct; rank++)
        {
            starts[rank] += starts[rank - 1];
        }

        foreach (var row in before)
        {
            order[starts[ranks[row]]++] = row;
        }

        ArrayPool<int>.Shared.Return(rented);
    }
}
