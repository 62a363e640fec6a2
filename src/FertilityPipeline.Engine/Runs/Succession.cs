using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Runs;

/// <summary>Keeps a run from losing, unnoticed, what the current release has.</summary>
internal static class Succession
{
    /// <summary>
    /// Sources may be added, but each of the current release's must be there or have moved. A source has moved if a new
    /// one has taken its place, and holds a file with the name or the content of one that the release read.
    /// </summary>
    public static bool HasSameSources(ReleaseScope scope, SourceReading reading, ReleaseManifest current)
    {
        static bool Matches(SourceLocation one, SourceLocation other) =>
            one.Path == other.Path || one.FromOutput == other.FromOutput;

        var missing = current.Scope.Sources.Count(old => !scope.Sources.Any(source => Matches(source, old)));
        var names = current.Files.Select(file => Path.GetFileName(file.Path)).ToHashSet();
        var hashes = current.Files.Select(file => file.Sha256).ToHashSet();
        var knownFiles = reading
            .Files.Where(file => names.Contains(Path.GetFileName(file.Path)) || hashes.Contains(file.Sha256))
            .Select(file => Path.GetFullPath(file.Path));
        var moved = scope.Sources.Where(source =>
            !current.Scope.Sources.Any(old => Matches(source, old))
            && knownFiles.Any(file => file.StartsWith(source.Path, StringComparison.Ordinal))
        );
        return missing == 0 || moved.Count() >= missing;
    }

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
