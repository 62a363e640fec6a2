using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>
/// Refuses a code that is unknown, which would silently lose its settings, and relations that cannot hold.
/// </summary>
/// <param name="pipeline">With its declarations.</param>
/// <param name="list">Every code that is known.</param>
/// <param name="inSources">Those that the sources have.</param>
internal sealed class HierarchyChecks(Pipeline pipeline, PopulationList list, IReadOnlySet<string> inSources)
{
    private readonly Dictionary<string, PopulationEntry> _known = list.Entries.ToDictionary(entry => entry.Code);

    public void Refuse()
    {
        foreach (var (code, origin) in pipeline.NamedCountries)
        {
            RefuseUnknown(code, origin);
            if (_known[code].Parent is { } parent)
            {
                RefuseUnknown(parent, origin, " To have the sum of some regions, list them under 'aggregates'.");
            }

            if (Ancestors(code).Contains(code))
            {
                throw origin.Refuse($"{code} is its own parent, directly or through others. Correct 'parent'.");
            }
        }

        foreach (var (code, (members, origin)) in pipeline.Aggregates)
        {
            members.ToList().ForEach(member => RefuseUnknown(member, origin));
            if (inSources.Contains(code))
            {
                throw origin.Refuse(
                    $"The sources have a population '{code}' already. Give the aggregate another code."
                );
            }

            RefuseOverlap(code, origin);
        }
    }

    private void RefuseUnknown(string code, Origin origin, string advice = "")
    {
        if (!_known.ContainsKey(code))
        {
            var hint = list.Matching(code) is [var named, ..]
                ? $" Give its code, {named}."
                : Suggestion.For(code, _known.Keys);
            throw origin.Refuse($"The sources have no country '{code}'.{hint}{advice}");
        }
    }

    /// <summary>They end even in a circle.</summary>
    private IEnumerable<string> Ancestors(string code)
    {
        var parent = _known[code].Parent;
        for (var step = 0; parent is not null && step < _known.Count; step++)
        {
            yield return parent;
            parent = _known.GetValueOrDefault(parent)?.Parent;
        }
    }

    private void RefuseOverlap(string code, Origin origin)
    {
        var (inside, waiting) = (new HashSet<string> { code }, new Queue<string>(_known[code].Members));
        while (waiting.TryDequeue(out var member))
        {
            if (!inside.Add(member))
            {
                throw origin.Refuse($"{code} would count {member} twice. List each population once.");
            }

            (_known.GetValueOrDefault(member)?.Members ?? []).ToList().ForEach(waiting.Enqueue);
        }

        var read = inside.Where(member => _known.GetValueOrDefault(member)?.Members is []).ToHashSet();
        foreach (var member in read)
        {
            if (Ancestors(member).FirstOrDefault(read.Contains) is { } holder)
            {
                throw origin.Refuse($"{code} would count {member} twice, as {holder} holds it. List one of them.");
            }
        }
    }
}
