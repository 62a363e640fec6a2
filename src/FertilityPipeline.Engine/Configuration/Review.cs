using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Configuration;

/// <summary>What stands between a run's release and its becoming current.</summary>
/// <param name="StopsAtCandidate">A person promotes every release.</param>
/// <param name="MaxRevisions">By indicator, the most that a published figure may move, in its own unit.</param>
internal sealed record Review(bool StopsAtCandidate, IReadOnlyDictionary<string, double> MaxRevisions)
{
    public const string CandidateKey = "publish.candidate";
    public const string MaxRevisionKey = "publish.max_revision";

    public static Review None { get; } = new(false, new Dictionary<string, double>());

    /// <summary>The indicators that a single threshold guards. All are births per woman.</summary>
    public static IReadOnlyList<string> Headlines { get; } = ["tfr", "tfr_ko", "pf"];

    public static bool IsKey(string key) =>
        key is CandidateKey or MaxRevisionKey || key.StartsWith(MaxRevisionKey + ".", StringComparison.Ordinal);

    public Review With(string key, string value, Origin origin)
    {
        if (key == CandidateKey)
        {
            return this with
            {
                StopsAtCandidate = origin.Parse(key, value, text => Values.Choice(text, "true", "false")) == "true",
            };
        }

        var limits = new Dictionary<string, double>(MaxRevisions);
        foreach (var name in key == MaxRevisionKey ? Headlines : [key[(MaxRevisionKey.Length + 1)..]])
        {
            limits[name] = Catalogue.Names.Contains(name)
                ? origin.Parse(key, value, text => Values.Number(text, 0, 1e9))
                : throw origin.Refuse($"There is no indicator '{name}'.{Suggestion.For(name, Catalogue.Names)}");
        }

        return this with
        {
            MaxRevisions = limits,
        };
    }
}
