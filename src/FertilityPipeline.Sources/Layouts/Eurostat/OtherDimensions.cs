using FertilityPipeline.Sources.Cells;
using FertilityPipeline.Sources.Layouts.Breakdowns;

namespace FertilityPipeline.Sources.Layouts.Eurostat;

/// <summary>
/// The dimensions of a Eurostat table that we have no use for, such as marital status. Of each, the total is read, or
/// what the source's <c>where</c> names.
/// </summary>
internal sealed class OtherDimensions(FileCells cells)
{
    private readonly List<Other> _all = [];
    private readonly Dictionary<string, (Other Dimension, int Line)> _passedOver = [];

    public bool Knows(string name) =>
        Dimensions.Named(name) is not null || _all.Exists(other => other.Name == Dimensions.Plain(name));

    /// <summary>Where a dimension's label stands in a key: ours first, and then the others as they are met.</summary>
    public int PlaceOf(string name)
    {
        if (Dimensions.Named(name) is { } known)
        {
            return (int)known;
        }

        var plain = Dimensions.Plain(name);
        if (!_all.Exists(other => other.Name == plain))
        {
            _all.Add(
                Dimensions.Count + _all.Count < Dimensions.Most
                    ? new Other(plain, Wanted(plain))
                    : throw cells.File.Refusal(
                        null,
                        Invariant(
                            $"has more than the limit of {Dimensions.Most} dimensions. "
                                + $"Download it again, and add no columns."
                        )
                    )
            );
        }

        return Dimensions.Count + _all.FindIndex(other => other.Name == plain);
    }

    /// <summary>What the source's <c>where</c> names for a dimension, if anything.</summary>
    private HashSet<string>? Wanted(string name) =>
        cells
            .File.Mapping.Where.Where(filter => Dimensions.Plain(filter.Key) == name)
            .Select(filter => filter.Value.Select(label => TableMapping.Key(label)).ToHashSet())
            .FirstOrDefault();

    /// <summary>Which of the wanted labels a value has. Null if it is of a part that is not read.</summary>
    public string? Member(string?[] key, string country, int line)
    {
        var member = "";
        foreach (var (index, other) in _all.Index())
        {
            var label = Dimensions.CodeOf(key[Dimensions.Count + index] ?? "");
            var isRead = other.Wanted?.Contains(TableMapping.Key(label))
                ?? (label.Length == 0 || BreakdownWords.IsTotal(label));
            if (!isRead)
            {
                other.Parts.Add(label);
                _passedOver.TryAdd(country, (other, line));
                return null;
            }

            member += other.Wanted is null ? "" : $"{TableMapping.Key(label)}\n";
        }

        return member;
    }

    /// <summary>The labels that are to be added up.</summary>
    public IEnumerable<string> Members =>
        _all.Count == 0 ? [] : _all.Where(other => other.Wanted?.Count > 1).SelectMany(other => other.Wanted!);

    /// <summary>Fails the countries that have only parts.</summary>
    public void Finish()
    {
        if (cells.File.Mapping.Where.Keys.FirstOrDefault(name => !Knows(name)) is { } absent)
        {
            throw cells.File.Refusal(
                null,
                $"there is no dimension {CellText.Quote(absent)}. Correct 'where' in the pipeline file."
            );
        }

        foreach (var (country, (other, line)) in _passedOver.Where(country => !cells.Codes.Contains(country.Key)))
        {
            var fault = other.Wanted is null
                ? UnreadColumns.WithoutTotal(other.Name, other.Parts)
                : $"no row has what 'where' names under {CellText.Quote(other.Name)}. Correct it in the pipeline file";
            cells.Enter(country)?.Fail(line, $"{fault}.");
        }
    }

    private sealed record Other(string Name, HashSet<string>? Wanted)
    {
        public SortedSet<string> Parts { get; } = new(StringComparer.Ordinal);
    }
}
