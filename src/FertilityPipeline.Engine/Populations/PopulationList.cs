using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Populations;

/// <summary>A row of the <c>populations</c> table, with the members of an aggregate.</summary>
internal sealed record PopulationEntry(
    string Code,
    string Name,
    string? Parent,
    string Kind,
    IReadOnlyList<string> Members
)
{
    public const string Country = "country";
    public const string Region = "region";
    public const string Group = "group";
    public const string Aggregate = "aggregate";
}

/// <summary>The names, parents and kinds of some codes.</summary>
internal sealed class PopulationList
{
    private readonly Dictionary<string, IReadOnlyDictionary<string, string>> _facts;
    private readonly Dictionary<string, PopulationEntry> _entries;

    /// <summary>Beside NY and TX, CA is not Canada.</summary>
    private readonly bool _twoLettersAreCountries;

    /// <param name="populations">Each code with its settings.</param>
    public PopulationList(IEnumerable<(string Code, IReadOnlyDictionary<string, string> Settings)> populations)
    {
        _facts = populations.DistinctBy(population => population.Code).ToDictionary();
        _twoLettersAreCountries = _facts.All(each =>
            each.Key.Length != 2
            || BuiltInNames.ByCode.ContainsKey(each.Key)
            || each.Value.Keys.Any(PopulationKeys.IsOne)
        );
        _entries = _facts.Keys.ToDictionary(code => code, Entry);
    }

    public IEnumerable<PopulationEntry> Entries => _entries.Values;

    public PopulationEntry this[string code] => _entries[code];

    /// <summary>Also those that failed, and are not in it.</summary>
    public static PopulationList Of(ReleaseManifest release) =>
        new(
            release
                .Countries.Select(country => (country.Code, country.Settings))
                .Concat(release.Failures.Select(failure => (failure.Country, Settings.None.All)))
        );

    /// <summary>Names match whatever their case, and the spaces around their commas.</summary>
    public static string KeyOf(string name) =>
        string.Join(',', name.Split(',').Select(piece => TableMapping.Key(piece)));

    /// <summary>The code itself if it has no name.</summary>
    public string NameOf(string code) => _entries.GetValueOrDefault(code)?.Name ?? code;

    /// <summary>
    /// A population's groups, its regions or its members, by their kind. An aggregate of other parts is not among them.
    /// </summary>
    public IReadOnlyList<string> PartsOf(string code, string kind) =>
        kind == PopulationEntry.Aggregate
            ? this[code].Members
            :
            [
                .. Entries
                    .Where(part =>
                        part.Parent == code
                        && (part.Kind == kind || (kind == PopulationEntry.Region && IsRegionOfOthers(part)))
                    )
                    .Select(part => part.Code)
                    .Order(StringComparer.Ordinal),
            ];

    /// <summary>The code that is written so, or else all that have this name.</summary>
    public List<string> Matching(string text)
    {
        var (code, key) = (CellText.Composed(text), KeyOf(text));
        return _entries.Keys.Where(known => CellText.Composed(known) == code).ToList() is { Count: > 0 } same
            ? same
            : [.. Entries.Where(entry => NamesOf(entry).Any(name => KeyOf(name) == key)).Select(entry => entry.Code)];
    }

    /// <summary>" Did you mean 'x'?" among the codes and the names.</summary>
    public string Suggest(string mistaken) =>
        Suggestion.For(mistaken, _entries.Keys.Concat(Entries.Select(entry => entry.Name)));

    /// <summary>
    /// A code in another case is no name, unless it has a comma, around which a list loses the spaces.
    /// </summary>
    private IEnumerable<string> NamesOf(PopulationEntry entry) =>
        BuiltIn(entry.Code)
            .Append(entry.Name)
            .Append(entry.Code)
            .Where(name => name != entry.Code || name.Contains(',', StringComparison.Ordinal));

    private bool IsRegionOfOthers(PopulationEntry part) =>
        part.Kind == PopulationEntry.Aggregate
        && !part.Members.Any(member => Fact(member, PopulationKeys.Parent) == part.Parent);

    private string? Fact(string code, string key) => _facts.GetValueOrDefault(code)?.GetValueOrDefault(key);

    /// <summary>
    /// A region's code is its country's own, whatever it means elsewhere, if it is as short as ISO's.
    /// </summary>
    private string[] BuiltIn(string code)
    {
        var isLocal =
            (code.Length <= 3 && Fact(code, PopulationKeys.Parent) is not null)
            || (code.Length == 2 && !_twoLettersAreCountries);
        var isAnother =
            code.Length == 2 && Fact(code, PopulationKeys.Name) is { } name && name == BuiltInNames.OfDhs(code);
        return isLocal || isAnother || Fact(code, PopulationKeys.MemberPrefix + "1") is not null
            ? []
            : BuiltInNames.ByCode.GetValueOrDefault(code, []);
    }

    private string OwnName(string code) => Fact(code, PopulationKeys.Name) ?? BuiltIn(code).FirstOrDefault(code);

    private PopulationEntry Entry(string code)
    {
        var (parent, group) = (Fact(code, PopulationKeys.Parent), Fact(code, PopulationKeys.Group));
        List<string> members =
        [
            .. _facts[code]
                .Where(fact => fact.Key.StartsWith(PopulationKeys.MemberPrefix, StringComparison.Ordinal))
                .Select(fact => fact.Value)
                .Order(StringComparer.Ordinal),
        ];
        var kind =
            members.Count > 0 ? PopulationEntry.Aggregate
            : group is not null ? PopulationEntry.Group
            : parent is not null ? PopulationEntry.Region
            : PopulationEntry.Country;
        var name = group is null ? OwnName(code) : Fact(code, PopulationKeys.Name) ?? $"{OwnName(parent!)}, {group}";
        return new(code, name, parent, kind, members);
    }
}
