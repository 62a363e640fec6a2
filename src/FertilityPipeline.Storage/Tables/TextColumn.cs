using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FertilityPipeline.Storage;

/// <summary>
/// Text, as codes into a list. Our columns repeat a few texts in runs and in cycles, so the last text and the one that
/// followed it before are tried first, and few rows are hashed.
/// </summary>
internal sealed class TextColumn(string name) : Column<int>
{
    private readonly List<string> _texts = [];
    private readonly Dictionary<string, int> _codes = new(StringComparer.Ordinal);
    private (string? Text, int Code)[] _successors = new (string?, int)[4];
    private (string? Text, int Code) _last;

    /// <summary>By code, each once. Some may be in no row.</summary>
    public IReadOnlyList<string> Texts => _texts;

    public IEnumerable<string> Values => Enumerable.Range(0, Count).Select(row => this[row]);

    public string this[int row]
    {
        get => _texts[Raw[row]];
        set => Raw[row] = CodeOf(value);
    }

    public int CodeOf(string text) => ReferenceEquals(text, _last.Text) ? _last.Code : CodeOfNext(text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Cell cell) => AddRaw(CodeOf(cell.Text ?? throw NoText()));

    public void Repeat(string text, int rows) => Extend(rows).Fill(CodeOf(text));

    public override void Append(Column other, int start, int count)
    {
        base.Append(other, start, count);
        Recode(count, ((TextColumn)other).Texts);
    }

    public override void Append(Column other, ReadOnlySpan<int> rows)
    {
        base.Append(other, rows);
        Recode(rows.Length, ((TextColumn)other).Texts);
    }

    /// <summary>Changes every row's text.</summary>
    public void Replace(Func<string, string> change) => Recode(Count, [.. _texts.Select(change)]);

    private ArgumentException NoText() => new($"The column {name} takes text.");

    private int CodeOfNext(string text)
    {
        ref var successor = ref _successors[_last.Code];
        if (!ReferenceEquals(text, successor.Text))
        {
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(_codes, text, out var isKnown);
            if (!isKnown)
            {
                code = _texts.Count;
                _texts.Add(text);
            }

            successor = (text, code);
        }

        _last = successor;
        if (_last.Code == _successors.Length)
        {
            Array.Resize(ref _successors, 2 * _last.Code);
        }

        return _last.Code;
    }

    /// <summary>The last rows hold codes into another list, and are given ours.</summary>
    private void Recode(int rows, IReadOnlyList<string> texts)
    {
        // Each code plus one, once it has been met.
        var ours = new int[texts.Count];
        foreach (ref var code in Raw[^rows..])
        {
            code = (ours[code] > 0 ? ours[code] : ours[code] = CodeOf(texts[code]) + 1) - 1;
        }
    }
}
