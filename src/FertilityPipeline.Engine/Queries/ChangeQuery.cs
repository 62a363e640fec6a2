using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Runs;
using FertilityPipeline.Engine.Stages;

namespace FertilityPipeline.Engine.Queries;

/// <summary>A change that is split, with what its reader needs to judge it.</summary>
/// <param name="Change">The split.</param>
/// <param name="Subject">The population whose figure changed, or from which the other's is subtracted.</param>
/// <param name="Other">That other.</param>
/// <param name="Rivals">The same change under each adjusted measure that both ends have; none by group.</param>
/// <param name="LacksStart">Whether an assumed start may give the PF that an end lacks.</param>
internal sealed record ChangeAnswer(
    Change Change,
    PopulationEntry Subject,
    PopulationEntry? Other,
    IReadOnlyList<Change> Rivals,
    bool LacksStart
)
{
    /// <summary>Whether both ends have rates by order.</summary>
    public bool HasOrders { get; init; }
}

/// <summary>Splits a change in a stored run, from the very results that its tables were made from.</summary>
internal sealed record ChangeQuery(string Country, int From, int To, string? Versus, bool OfBirths, string? Measure)
{
    /// <summary>
    /// What <c>--by</c> takes, and the kinds of part that each word stands for: the first that there is.
    /// </summary>
    public static IReadOnlyDictionary<string, string[]> PartKinds { get; } =
        new Dictionary<string, string[]>
        {
            ["group"] = [PopulationEntry.Group, PopulationEntry.Region, PopulationEntry.Aggregate],
            ["region"] = [PopulationEntry.Region, PopulationEntry.Aggregate],
        };

    /// <summary>Null splits by a measure.</summary>
    public string? By { get; init; }

    public ChangeAnswer Answer(ArtifactStore store, ReleaseManifest release)
    {
        if (release.Kind != ReleaseStore.RunKind)
        {
            throw new RefusedInputException($"Release {release.Id} is a {release.Kind}. Choose a run.");
        }

        var list = PopulationList.Of(release);
        var subject = FigureTrace.CountryOf(release, Country);
        var other = Versus is null ? null : FigureTrace.CountryOf(release, Versus);
        FertilityAnalysis AnalysisOf(ReleaseCountry country) => Analysis(store, release, country);
        var path = other is null
            ? AnalysisOf(subject).Span(From, To, OfBirths)
            : AnalysisOf(subject).Versus(AnalysisOf(other), To, OfBirths);

        List<ReleaseCountry> read = other is null ? [subject] : [subject, other];
        Change change;
        if (By is null)
        {
            change = path.Split(Measure);
        }
        else
        {
            var parts = read.DistinctBy(whole => whole.Code)
                .SelectMany(whole => PartsOf(whole, list, release).Select(part => (Whole: whole.Code, Part: part)))
                .ToList();
            var byLabel = parts.ToDictionary(
                each => (each.Whole, Label: LabelOf(each.Part)),
                each => AnalysisOf(each.Part).Country
            );
            change = GroupChange.Of(path, [.. byLabel.Keys.Select(key => key.Label).Distinct()], (year, label) =>
                byLabel.GetValueOrDefault((year.Country.Code, label))?.Find(year.Data.Year)
            );
            read.AddRange(parts.Select(each => each.Part));
        }

        List<Change> rivals = By is null
            ? [.. path.Measures.Where(measure => measure.IsAdjusted).Select(measure => path.Split(measure.Name))]
            : [];
        YearMeasures[] ends = [path.Years[0], path.Years[^1]];
        var lacksStart = By is null && ends.Any(end => OffersStart(end.Data, end.Country, read));
        var stale = read.Exists(country => country.IsStale) ? Flag.Stale : Flag.None;
        return new(
            change with
            {
                Flags = change.Flags | stale,
            },
            list[subject.Code],
            other is null ? null : list[other.Code],
            rivals,
            lacksStart
        )
        {
            HasOrders = ends.All(end => end.Data.Has(Needs.RatesByOrder, null)),
        };
    }

    private static bool OffersStart(YearData year, CountryData country, List<ReleaseCountry> read) =>
        year.Has(Needs.RatesByOrder, null)
        && !year.Has(Needs.Intensities, null)
        && country.Among(country.ParityYears).All(other => other.ParityFlags.HasFlag(Flag.ParityRebuilt))
        && !new Settings(StoredRequest.Completed(read.First(each => each.Code == country.Code).Settings))
            .Options
            .AssumeStart;

    private static FertilityAnalysis Analysis(ArtifactStore store, ReleaseManifest release, ReleaseCountry country)
    {
        string[] stages = [new IngestStage().Name, new AdjustStage().Name];
        var inputs = release
            .Artifacts.Where(artifact =>
                artifact.Country == country.Code && stages.Contains(Artifact.StageOf(artifact.Address))
            )
            .Select(artifact => artifact.Address);
        var job = new Job(
            "",
            "",
            country.Code,
            country.Observations.Address,
            StoredRequest.Completed(country.Settings),
            [],
            [.. inputs],
            null
        );
        try
        {
            return new JobContext(job, store, CancellationToken.None).ReadAnalysis();
        }
        catch (DamagedArtifactException)
        {
            throw new DamagedReleaseException(
                $"The stored results of {country.Code} are missing or damaged. Repeat the run to make them again."
            );
        }
    }

    /// <summary>The groups of two populations meet by their labels.</summary>
    private string LabelOf(ReleaseCountry part) => Versus is null ? part.Code : part.Settings[PopulationKeys.Group];

    private IEnumerable<ReleaseCountry> PartsOf(ReleaseCountry whole, PopulationList list, ReleaseManifest release)
    {
        var kinds = Versus is null ? PartKinds[By!] : [PopulationEntry.Group];
        var codes = kinds.Select(kind => list.PartsOf(whole.Code, kind)).FirstOrDefault(parts => parts.Count > 0)
            ?? throw new RefusedInputException(
                $"Release {release.Id} has no {(Versus is null ? By : PopulationEntry.Group)}s of {whole.Code}. "
                    + $"In the pipeline file, "
                    + "name a source's 'group' column, or give regions their 'parent'."
            );
        return codes.Select(code => FigureTrace.CountryOf(release, code));
    }
}
