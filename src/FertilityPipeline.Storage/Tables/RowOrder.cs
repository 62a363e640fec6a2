using System.Runtime.InteropServices;

namespace FertilityPipeline.Storage;

/// <summary>
/// Sorts rows by their key columns: text by code unit, nulls first, ties as they came. Keys have few values, so it
/// counts.
/// </summary>
internal static class RowOrder
{
    public static int[] Of(Frame frame)
    {
        int[] order = [.. Enumerable.Range(0, frame.RowCount)];
        var next = new int[order.Length];
        var ranks = new int[order.Length];
        for (var key = frame.Schema.KeyCount - 1; key >= 0; key--)
        {
            var distinct = frame.Columns[key] switch
            {
                Column<string> text => Rank(text.Span, ranks, ReferenceEquals, value => value, StringComparer.Ordinal),
                Column<int?> integers => Rank(
                    integers.Span,
                    ranks,
                    (one, other) => one == other,
                    value => value ?? long.MinValue,
                    Comparer<long>.Default
                ),
                _ => throw new InvalidOperationException("A number cannot be a key."),
            };
            if (distinct < 2)
            {
                continue;
            }

            var starts = new int[distinct + 1];
            foreach (var rank in ranks)
            {
                starts[rank + 1]++;
            }

            for (var rank = 1; rank < distinct; rank++)
            {
                starts[rank] += starts[rank - 1];
            }

            foreach (var row in order)
            {
                next[starts[ranks[row]]++] = row;
            }

            (order, next) = (next, order);
        }

        return order;
    }

    private static int Rank<T, TKey>(
        Span<T> values,
        int[] ranks,
        Func<T, T, bool> areSame,
        Func<T, TKey> keyOf,
        IComparer<TKey> comparer
    )
        where TKey : notnull
    {
        var codes = new Dictionary<TKey, int>();
        for (var row = 0; row < values.Length; row++)
        {
            // Most keys come in runs, which need not be hashed.
            if (row > 0 && areSame(values[row], values[row - 1]))
            {
                ranks[row] = ranks[row - 1];
                continue;
            }

            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(codes, keyOf(values[row]), out var known);
            ranks[row] = code = known ? code : codes.Count - 1;
        }

        var rankOfCode = new int[codes.Count];
        var position = 0;
        foreach (var key in codes.Keys.Order(comparer))
        {
            rankOfCode[codes[key]] = position++;
        }

        for (var row = 0; row < values.Length; row++)
        {
            ranks[row] = rankOfCode[ranks[row]];
        }

        return codes.Count;
    }
}
