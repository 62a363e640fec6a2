using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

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

    /// <summary>Whether two populations' measures rest on different open orders.</summary>
    public bool DiffersInOrders { get; init; }
}

/// <summary>Splits a change in a stored run.</summary>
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
        var run = new StoredRun(store, release);
        var subject = FigureTrace.CountryOf(release, Country);
        var other = Versus is null ? null : FigureTrace.CountryOf(release, Versus);
        var path = other is null
            ? run.AnalysisOf(subject).Span(From, To, OfBirths)
            : run.AnalysisOf(subject).Versus(run.AnalysisOf(other), To, OfBirths);

        List<ReleaseCountry> wholes = other is null || other == subject ? [subject] : [subject, other];
        var parts = By is null ? [] : wholes.ToDictionary(whole => whole.Code, whole => PartsOf(whole, run));
        var change = By is null ? path.Split(Measure) : ByParts(path, parts, run);
        var isStale = wholes.Concat(parts.Values.SelectMany(each => each.Values)).Any(country => country.IsStale);

        YearMeasures[] ends = [path.Years[0], path.Years[^1]];
        var adjusted = path.Measures.Where(measure => By is null && measure.IsAdjusted);
        var lacking = ends.Where(end =>
            end.Data.Has(Needs.RatesByOrder, null) && !end.Data.Has(Needs.Intensities, null)
        );
        return new(
            change with
            {
                Flags = change.Flags | (isStale ? Flag.Stale : Flag.None),
            },
            run.Populations[subject.Code],
            other is null ? null : run.Populations[other.Code],
            [.. adjusted.Select(measure => path.Split(measure.Name))],
            By is null && lacking.Any(end => run.HasNote(end.Country.Code, MissingInputs.OffersStart))
        )
        {
            HasOrders = ends.All(end => end.Data.Has(Needs.RatesByOrder, null)),
            DiffersInOrders = change.Measure.IsAdjusted && ends[0].Country.OrderCount != ends[1].Country.OrderCount,
        };
    }

    /// <param name="path">Of the whole.</param>
    /// <param name="parts">Of each population on the path, by their labels.</param>
    /// <param name="run">That holds them.</param>
    private Change ByParts(ChangePath path, Dictionary<string, Dictionary<string, ReleaseCountry>> parts, StoredRun run)
    {
        List<string> labels = [.. parts.Values.SelectMany(each => each.Keys).Distinct()];
        if (parts.FirstOrDefault(whole => whole.Value.Count < labels.Count) is { Key: not null } lacking)
        {
            throw new RefusedInputException(
                $"{lacking.Key} has no group '{labels.Except(lacking.Value.Keys).First()}', so the groups cannot be "
                    + "compared. Give both populations the same ones, with 'labels' in the pipeline file."
            );
        }

        var analyses = parts.ToDictionary(
            whole => whole.Key,
            whole => whole.Value.ToDictionary(part => part.Key, part => run.AnalysisOf(part.Value))
        );
        foreach (var part in analyses.Values.SelectMany(each => each.Values))
        {
            ChangePath.RefuseBreak(part.Country.Code, part.Options.Breaks, From, To);
        }

        return GroupChange.Of(path, labels, (year, label) =>
            analyses[year.Country.Code][label].Country.Find(year.Data.Year)
        );
    }

    /// <summary>By their codes. The groups of two populations meet by their labels in the sources instead.</summary>
    private Dictionary<string, ReleaseCountry> PartsOf(ReleaseCountry whole, StoredRun run)
    {
        var (kinds, word) = Versus is null ? (PartKinds[By!], By) : ([PopulationEntry.Group], PopulationEntry.Group);
        var codes = kinds
            .Select(kind => run.Populations.PartsOf(whole.Code, kind))
            .FirstOrDefault(parts => parts.Count > 0)
            ?? throw new RefusedInputException(
                $"Release {run.Release.Id} has no {word}s of {whole.Code}. "
                    + (
                        run.Release.Scope.Countries is null
                            ? "In the pipeline file, name a source's 'group' column, or give regions their 'parent'."
                            : "If it has some, add them to the run's --countries."
                    )
            );
        return codes
            .Select(code => FigureTrace.CountryOf(run.Release, code))
            .ToDictionary(part =>
                Versus is null ? ReleaseTables.CountryOrPooled(part.Code) : part.Settings[PopulationKeys.Group]
            );
    }
}
