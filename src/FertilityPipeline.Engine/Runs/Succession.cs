using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Runs;

/// <summary>Keeps a run from losing, unnoticed, what the current release has.</summary>
internal static class Succession
{
    /// <summary>Sources may be added, but none of the current release's may be missing.</summary>
    public static bool HasSameSources(ReleaseScope scope, ReleaseManifest current) =>
        current.Scope.Sources.All(old =>
            scope.Sources.Any(source => source.Path == old.Path || source.FromOutput == old.FromOutput)
        );

    public static void RefuseNarrowing(ReleaseScope scope, ReleaseManifest current)
    {
        var countries = current
            .Countries.Select(country => country.Code)
            .Where(code => scope.Countries?.Contains(CellText.Composed(code)) == false)
            .ToList();
        var indicators = (current.Scope.Indicators ?? Catalogue.Names)
            .Where(name => scope.Indicators?.Contains(name) == false)
            .ToList();
        var years = current
            .Countries.SelectMany(country => country.Observations.AllYears())
            .Where(year => year < scope.FromYear || year > scope.ToYear)
            .Distinct()
            .ToList();
        var loss =
            countries.Count > 0 ? $"--countries would drop {Few(countries)}"
            : indicators.Count > 0 ? $"--indicators would drop {Few(indicators)}"
            : years.Count > 0 ? $"--years would drop {YearRanges.Of(years)}"
            : null;
        if (loss is not null)
        {
            throw new RefusedInputException(
                $"{loss} from the current release {current.Id}. Use another --out, or add --replace to narrow it."
            );
        }
    }

    public static IEnumerable<string> Losses(RunRequest request, ReleaseManifest current)
    {
        var requested = request.Countries.ToDictionary(country => country.Code);
        if (
            current
                .Countries.Select(country => country.Code)
                .Where(code => !requested.ContainsKey(CellText.Composed(code)))
                .ToList() is
            { Count: > 0 } dropped
        )
        {
            yield return $"These sources lack {Few(dropped)}, which release {current.Id} has.";
        }

        foreach (var (code, _, before, _) in current.Countries)
        {
            if (requested.GetValueOrDefault(code)?.Current is not { } now)
            {
                continue;
            }

            if (before.Years.Except(now.Years).ToList() is { Count: > 0 } years)
            {
                yield return $"{code} has lost {YearRanges.Of(years)} since release {current.Id}.";
            }
            else if (before.ParityYears.Except(now.ParityYears).ToList() is { Count: > 0 } parityYears)
            {
                yield return $"{code} has lost the parity data of {YearRanges.Of(parityYears)} "
                    + $"since release {current.Id}.";
            }

            if (before.EventYears?.Except(now.EventYears ?? []).ToList() is { Count: > 0 } eventYears)
            {
                yield return $"{code} has lost the events or durations of {YearRanges.Of(eventYears)} "
                    + $"since release {current.Id}.";
            }
        }
    }

    private static string Few(List<string> names) =>
        string.Join(", ", names.Take(4)) + (names.Count > 4 ? Invariant($" and {names.Count - 4} more") : "");
}
