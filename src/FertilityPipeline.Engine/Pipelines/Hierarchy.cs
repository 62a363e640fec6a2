using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>How the codes of a pipeline's sources relate: its regions, its groups, and what is a sum of what.</summary>
internal sealed class Hierarchy
{
    private readonly Pipeline _pipeline;
    private readonly Dictionary<string, string> _parentOfGroup;
    private readonly HashSet<string> _dhsCodes;
    private readonly Dictionary<string, IReadOnlyDictionary<string, string>> _lost;

    /// <param name="pipeline">With its declarations.</param>
    /// <param name="reading">Of its sources.</param>
    /// <param name="lastGood">The countries of the current release, which the sources may have lost.</param>
    /// <exception cref="RefusedInputException">A code is unknown, or the relations cannot hold.</exception>
    public Hierarchy(Pipeline pipeline, SourceReading reading, IReadOnlyList<ReleaseCountry> lastGood)
    {
        _pipeline = pipeline;
        _dhsCodes = [.. reading.Files.SelectMany(file => file.DhsCodes)];
        _parentOfGroup = reading.Files.SelectMany(file => file.Parents).DistinctBy(group => group.Key).ToDictionary();
        var withData = reading
            .Countries.Select(country => country.Country)
            .Concat(reading.Failed.Select(country => country.Country))
            .ToHashSet();
        var inSources = withData.Concat(reading.CountriesFilteredOut).ToHashSet();
        List<string> codes = [.. inSources, .. _parentOfGroup.Values, .. pipeline.Aggregates.Keys];
        _lost = lastGood
            .ExceptBy(codes, country => CellText.Composed(country.Code))
            .ToDictionary(country => CellText.Composed(country.Code), country => country.Settings);

        // A country of which the sources have only groups is their sum. One that they have lost still belongs to it.
        var lostGroups = _lost
            .Where(last => last.Value.ContainsKey(PopulationKeys.Group))
            .Select(last => KeyValuePair.Create(last.Key, last.Value[PopulationKeys.Parent]));
        var counted = reading
            .Countries.Where(country => country.FertilityYears.Any() || country.LifeCourse.Years.Any())
            .Select(country => country.Country)
            .Concat(reading.Failed.Select(country => country.Country));
        var wanted = pipeline.Filter.Countries;
        Sums = _parentOfGroup
            .Where(group => withData.Contains(group.Key))
            .Concat(lostGroups)
            .Where(group => wanted?.Contains(group.Value) != false)
            .GroupBy(group => group.Value, group => group.Key)
            .Where(groups => groups.Count() > 1)
            .ExceptBy(counted.Concat(pipeline.Aggregates.Keys), groups => groups.Key)
            .Select(groups => (groups.Key, (IReadOnlyList<string>)[.. groups.Order(StringComparer.Ordinal)]))
            .Concat(
                pipeline.Aggregates.Select(sum =>
                    (sum.Key, (IReadOnlyList<string>)[.. sum.Value.Members.Order(StringComparer.Ordinal)])
                )
            )
            .ToDictionary();
        List = new(codes.Concat(_lost.Keys).Select(code => (code, FactsOf(code).All)));
        new HierarchyChecks(pipeline, List, inSources).Refuse();
    }

    public PopulationList List { get; }

    /// <summary>The members of each population whose counts are added up.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Sums { get; }

    /// <summary>The pipeline's, with the facts about the code. A sum has the breaks of its members.</summary>
    public Settings SettingsOf(string code)
    {
        var settings = FactsOf(code);
        foreach (var member in Sums.GetValueOrDefault(code, []))
        {
            settings = WithBreaks(settings, SettingsOf(member), member);
        }

        return settings;
    }

    /// <summary>Those that are read and go into a population, which may be itself alone.</summary>
    public IEnumerable<string> ReadFor(string code) =>
        Sums.TryGetValue(code, out var members) ? members.SelectMany(ReadFor) : [code];

    private static Settings WithBreaks(Settings settings, Settings other, string member)
    {
        var own = settings.Integers(Settings.BreaksKey);
        var added = other.Integers(Settings.BreaksKey).Except(own).ToList();
        var reasons = added
            .Select(year => Settings.BreakReasonPrefix + Values.Text(year))
            .Select(key => KeyValuePair.Create(key, $"In {member}: {other[key]}"));
        return settings
            .With(reasons)
            .With(Settings.BreaksKey, Values.List(own.Concat(added).Order().Select(Values.Text)));
    }

    private Settings FactsOf(string code)
    {
        var settings = _pipeline.SettingsOf(code);
        if (_parentOfGroup.TryGetValue(code, out var parent))
        {
            return WithBreaks(_pipeline.SettingsOfGroup(code, parent), _pipeline.SettingsOf(parent), parent)
                .With(PopulationKeys.Parent, parent)
                .With(PopulationKeys.Group, code[(parent.Length + 1)..]);
        }

        if (
            _dhsCodes.Contains(code)
            && BuiltInNames.OfDhs(code) is { } name
            && !settings.All.ContainsKey(PopulationKeys.Name)
        )
        {
            return settings.With(PopulationKeys.Name, name);
        }

        if (_pipeline.Aggregates.TryGetValue(code, out var sum))
        {
            return settings.With(
                sum.Members.Order(StringComparer.Ordinal)
                    .Select(
                        (member, index) =>
                            KeyValuePair.Create(PopulationKeys.MemberPrefix + Values.Text(index + 1), member)
                    )
            );
        }

        return _lost.TryGetValue(code, out var last)
            ? settings.With(last.Where(fact => PopulationKeys.IsOne(fact.Key) && !settings.All.ContainsKey(fact.Key)))
            : settings;
    }
}
