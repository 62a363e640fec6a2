using System.IO.Hashing;
using System.Runtime.InteropServices;
using FertilityPipeline.Demography;

namespace FertilityPipeline.Sources.Layouts.Histories;

/// <summary>
/// Gathers each woman's rows, wherever they stand in the file. Of her identifier it holds only a 64-bit hash.
/// </summary>
internal sealed class WomenById
{
    private readonly Dictionary<ulong, int> _places = [];
    private readonly Blocks<Woman> _women = new();
    private readonly Blocks<Child> _children = new();
    private readonly Dictionary<int, (int Line, string Cause)> _contradictions = [];

    /// <summary>For files with one row for each woman.</summary>
    public int? EarlierLine(ReadOnlySpan<char> id, int line) =>
        _places.TryAdd(Hash(id), line) ? null : _places[Hash(id)];

    public void Add(ReadOnlySpan<char> id, WomanRow row, HistoryDate? birth, int line)
    {
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(_places, Hash(id), out var isKnown);
        if (!isKnown)
        {
            place = _women.Add(new Woman(row, line, LastChild: -1));
        }

        ref var woman = ref _women[place];
        if (isKnown && (woman.Row != row || (birth is null) != (woman.LastChild < 0)))
        {
            var cause =
                woman.Row != row
                    ? "the woman's dates or weight differ from those"
                    : "the woman has rows both with and without a birth, here and";
            _contradictions.TryAdd(place, (line, Invariant($"{cause} on line {woman.Line}")));
        }

        if (birth is { } date)
        {
            woman.LastChild = _children.Add(new Child(date, line, woman.LastChild));
        }
    }

    public void HandTo(CountryHistories histories)
    {
        var (births, lines) = (new List<HistoryDate>(), new List<int>());
        for (var place = 0; place < _women.Count; place++)
        {
            if (_contradictions.TryGetValue(place, out var contradiction))
            {
                histories.Reject(contradiction.Line, contradiction.Cause);
                continue;
            }

            births.Clear();
            lines.Clear();
            for (var child = _women[place].LastChild; child >= 0; child = _children[child].Previous)
            {
                births.Add(_children[child].Born);
                lines.Add(_children[child].Line);
            }

            histories.Add(
                _women[place].Row,
                CollectionsMarshal.AsSpan(births),
                _women[place].Line,
                CollectionsMarshal.AsSpan(lines)
            );
        }
    }

    /// <summary>
    /// Two of five million women share a hash in one file in a million, and their dates then contradict each other.
    /// </summary>
    private static ulong Hash(ReadOnlySpan<char> id) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(id));

    private record struct Woman(WomanRow Row, int Line, int LastChild);

    private readonly record struct Child(HistoryDate Born, int Line, int Previous);

    /// <summary>A list that grows without copying, which would double the memory of a large register.</summary>
    private sealed class Blocks<T>
    {
        private const int Size = 1024;

        private readonly List<T[]> _blocks = [];

        public int Count { get; private set; }

        public ref T this[int index] => ref _blocks[index / Size][index % Size];

        public int Add(T item)
        {
            if (Count % Size == 0)
            {
                _blocks.Add(new T[Size]);
            }

            this[Count] = item;
            return Count++;
        }
    }
}
