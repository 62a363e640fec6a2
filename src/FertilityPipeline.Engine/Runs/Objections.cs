using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Runs;

/// <summary>Why a stored release must wait as a candidate.</summary>
internal static class Objections
{
    private const string Requested = "The run was asked to stop at a candidate.";

    /// <summary>Whether more than the wish for a candidate is among the reasons.</summary>
    public static bool IsAlarm(IEnumerable<string> reasons) => reasons.Any(reason => reason != Requested);

    /// <summary>Empty if it may become current.</summary>
    public static List<string> To(ReleaseManifest release, Review review, ReleaseStore releases)
    {
        var currentId = releases.CurrentId(release.Kind);
        if (release.Kind != ReleaseStore.RunKind || currentId == release.Id)
        {
            return [];
        }

        List<string> reasons = review.StopsAtCandidate ? [Requested] : [];
        if (Withdrawals.Of(release, releases) is { } withdrawal)
        {
            var likeness = withdrawal.Before == release.Id ? "is" : $"has the figures of {withdrawal.Before},";
            reasons.Add(Invariant($"It {likeness} the release that was rolled back on {withdrawal.Time:yyyy-MM-dd}."));
        }
        else if (Withdrawals.UndoneBy(release, currentId, releases) is { } undone)
        {
            reasons.Add(
                Invariant(
                    $"It brings back the changes of {undone.Before}, which was rolled back on {undone.Time:yyyy-MM-dd}."
                )
            );
        }

        if (review.MaxRevisions.Count > 0 && currentId is not null)
        {
            reasons.AddRange(
                releases.Find(currentId) is { } current
                    ? FigureCursor.TableNames.SelectMany(table =>
                        Excesses(releases, current, release, table, LimitsOf(review, table))
                    )
                    :
                    [
                        "Its revisions cannot be measured, "
                            + $"because the manifest of the current release {currentId} is missing or damaged.",
                    ]
            );
        }

        return reasons;
    }

    /// <summary>A name that both tables have means the period's.</summary>
    private static Dictionary<string, double> LimitsOf(Review review, string table)
    {
        static bool IsOfPeriod(string indicator) => Catalogue.Period.Named([indicator]).Count > 0;
        return review
            .MaxRevisions.Where(limit => IsOfPeriod(limit.Key) == (table == PeriodTable.Schema.Name))
            .ToDictionary();
    }

    /// <summary>A figure that is withdrawn passes every limit. One that is new has not been revised.</summary>
    private static List<string> Excesses(
        ReleaseStore releases,
        ReleaseManifest current,
        ReleaseManifest release,
        string table,
        Dictionary<string, double> limits
    )
    {
        if (limits.Count == 0)
        {
            return [];
        }

        using var old = new FigureCursor(FigureCursor.PartsOf(releases, current, table));
        using var now = new FigureCursor(FigureCursor.PartsOf(releases, release, table));
        var worst = new SortedDictionary<string, (int Count, double Size, string Example)>(StringComparer.Ordinal);
        foreach (var id in FigureCursor.Align(old, now))
        {
            if (old.Value is not { } before || !limits.TryGetValue(id.Indicator, out var limit))
            {
                continue;
            }

            var size = now.Value is { } after ? Math.Abs(after - before) : double.PositiveInfinity;
            if (size > limit)
            {
                var (count, largest, example) = worst.GetValueOrDefault(id.Indicator);
                worst[id.Indicator] =
                    size > largest
                        ? (count + 1, size, $"{id}, from {Text(before)} to {Text(now.Value)}")
                        : (count + 1, largest, example);
            }
        }

        return
        [
            .. from excess in worst
            let figures = excess.Value.Count == 1 ? "figure" : "figures"
            select Invariant(
                $"{excess.Key} moves by more than {limits[excess.Key]}, or is withdrawn, "
                    + $"in {excess.Value.Count:N0} {figures}. The largest: {excess.Value.Example}."
            ),
        ];
    }

    private static string Text(double? value) => value is null ? "no value" : Invariant($"{value:G6}");
}
