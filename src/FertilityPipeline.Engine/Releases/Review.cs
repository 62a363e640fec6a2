using System.Globalization;

namespace FertilityPipeline.Engine;

/// <summary>What stands between a run's release and its becoming current.</summary>
/// <param name="StopsAtCandidate">A person promotes every release.</param>
/// <param name="MaxRevisions">By indicator, the most that a published figure may move, in its own unit.</param>
internal sealed record Review(bool StopsAtCandidate, IReadOnlyDictionary<string, double> MaxRevisions)
{
    public const string CandidateKey = "publish.candidate";
    public const string MaxRevisionKey = "publish.max_revision";

    private const string Requested = "The run was asked to stop at a candidate.";

    public static Review None { get; } = new(false, new Dictionary<string, double>());

    /// <summary>The indicators that a single threshold guards. All are births per woman.</summary>
    public static IReadOnlyList<string> Headlines { get; } = ["tfr", "tfr_ko", "pf"];

    public static bool IsKey(string key) => key is CandidateKey or MaxRevisionKey || key.StartsWith(MaxRevisionKey + ".", StringComparison.Ordinal);

    /// <summary>Whether more than the wish for a candidate is among the reasons.</summary>
    public static bool IsAlarm(IEnumerable<string> reasons) => reasons.Any(reason => reason != Requested);

    public Review With(string key, string value, Origin origin)
    {
        if (key == CandidateKey)
        {
            return this with { StopsAtCandidate = origin.Parse(key, value, text => Values.Choice(text, "true", "false")) == "true" };
        }

        var limits = new Dictionary<string, double>(MaxRevisions);
        foreach (var name in key == MaxRevisionKey ? Headlines : [key[(MaxRevisionKey.Length + 1)..]])
        {
            limits[name] = Catalogue.Names.Contains(name)
                ? origin.Parse(key, value, text => Values.Number(text, 0, 1e9))
                : throw origin.Refuse($"There is no indicator '{name}'.{Suggestion.For(name, Catalogue.Names)}");
        }

        return this with { MaxRevisions = limits };
    }

    /// <summary>Why a stored release must wait as a candidate. Empty if it may become current.</summary>
    public List<string> Objections(ReleaseStore releases, ReleaseManifest release)
    {
        var currentId = releases.CurrentId(release.Kind);
        if (release.Kind != ReleaseStore.RunKind || currentId == release.Id)
        {
            return [];
        }

        List<string> reasons = StopsAtCandidate ? [Requested] : [];
        if (releases.History.Withdrawal(release.Id) is { } withdrawal)
        {
            reasons.Add(Invariant($"It is the release that was rolled back on {withdrawal.Time:yyyy-MM-dd}."));
        }

        if (MaxRevisions.Count > 0 && currentId is not null)
        {
            reasons.AddRange(releases.Find(currentId) is { } current
                ? FigureCursor.TableNames.SelectMany(table => Excesses(releases, current, release, table))
                : [$"Its revisions cannot be measured, because the manifest of the current release {currentId} is missing or damaged."]);
        }

        return reasons;
    }

    /// <summary>A figure that is withdrawn passes every limit. One that is new has not been revised.</summary>
    private List<string> Excesses(ReleaseStore releases, ReleaseManifest current, ReleaseManifest release, string table)
    {
        var limits = MaxRevisions.Where(limit => (Catalogue.Period.Named([limit.Key]).Count > 0) == (table == Tables.Period.Name)).ToDictionary();
        if (limits.Count == 0)
        {
            return [];
        }

        using FigureCursor old = new(FigureCursor.PartsOf(releases, current, table)), now = new(FigureCursor.PartsOf(releases, release, table));
        var worst = new SortedDictionary<string, (int Count, double Size, string Example)>(StringComparer.Ordinal);
        foreach (var id in FigureCursor.Align(old, now))
        {
            if (old.Value is { } before && limits.TryGetValue(id.Indicator, out var limit) && (Math.Abs((now.Value ?? double.PositiveInfinity) - before) is var size && size > limit))
            {
                var (count, largest, example) = worst.GetValueOrDefault(id.Indicator);
                worst[id.Indicator] = size > largest ? (count + 1, size, $"{id}, from {Text(before)} to {Text(now.Value)}") : (count + 1, largest, example);
            }
        }

        return [.. worst.Select(pair => Invariant(
            $"{pair.Key} moves by more than {limits[pair.Key]}, or is withdrawn, in {pair.Value.Count:N0} figure{(pair.Value.Count == 1 ? "" : "s")}. The largest: {pair.Value.Example}."))];
    }

    private static string Text(double? value) => value?.ToString("G6", CultureInfo.InvariantCulture) ?? "no value";
}
