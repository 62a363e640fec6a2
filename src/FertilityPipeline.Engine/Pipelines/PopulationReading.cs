using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;

namespace FertilityPipeline.Engine.Pipelines;

/// <summary>What a pipeline's sources give: the chosen populations, with sums added and parts checked.</summary>
internal sealed class PopulationReading
{
    private readonly Dictionary<string, CountryObservations> _observations;
    private readonly Dictionary<string, FailedCountry> _failed;
    private readonly Dictionary<string, Member?> _prepared = [];

    /// <param name="pipeline">With its choice of countries.</param>
    /// <param name="read">Its sources, through its filter.</param>
    /// <param name="lastGood">The countries of the current release, which the sources may have lost.</param>
    /// <param name="wantsAggregates">False leaves out those that are not chosen by name.</param>
    /// <exception cref="RefusedInputException">
    /// A code is unknown, or the relations between codes cannot hold.
    /// </exception>
    public PopulationReading(
        Pipeline pipeline,
        SourceReading read,
        IReadOnlyList<ReleaseCountry> lastGood,
        bool wantsAggregates = true
    )
    {
        Hierarchy = new(pipeline, read, lastGood);
        _observations = read.Countries.ToDictionary(country => country.Country);
        _failed = read.Failed.ToDictionary(country => country.Country);
        Chosen = pipeline.Countries is not { } pieces
            ? null
            : new CountryChoice(pieces).Codes(Hierarchy.List.Matching, unknown =>
                new Origin("--countries").Refuse(
                    $"The sources have no country '{unknown}'.{Hierarchy.List.Suggest(unknown)}"
                )
            );
        bool IsWanted(string code) =>
            Chosen?.Contains(code) ?? (wantsAggregates || !pipeline.Aggregates.ContainsKey(code));

        foreach (var code in Hierarchy.Sums.Keys)
        {
            _observations.Remove(code);
        }

        Hierarchy.Sums.Keys.Where(IsWanted).ToList().ForEach(AddSum);
        var parents = Hierarchy.List.Entries.Select(entry => entry.Parent).ToHashSet();
        Reading = read with
        {
            Countries =
            [
                .. _observations
                    .Values.Where(country => IsWanted(country.Country))
                    .OrderBy(country => country.Country, StringComparer.Ordinal)
                    .ToList()
                    .Select(country => parents.Contains(country.Country) ? Checked(country) : country),
            ],
            Failed =
            [
                .. _failed
                    .Values.Where(country => IsWanted(country.Country))
                    .OrderBy(country => country.Country, StringComparer.Ordinal),
            ],
        };
    }

    public Hierarchy Hierarchy { get; }

    /// <summary>Sorted codes; null for all.</summary>
    public IReadOnlyList<string>? Chosen { get; }

    public SourceReading Reading { get; }

    /// <summary>Null if it was not read, or is bad. Its own job then says why.</summary>
    private Member? Prepared(string code)
    {
        if (!_prepared.TryGetValue(code, out var member) && _observations.TryGetValue(code, out var observations))
        {
            try
            {
                member = new(
                    observations,
                    FertilityAnalysis.Prepare(observations, Hierarchy.SettingsOf(code).Options).Country
                );
            }
            catch (BadCountryException)
            {
                member = null;
            }

            _prepared[code] = member;
        }

        return member;
    }

    private void AddSum(string code)
    {
        if (
            !Hierarchy.Sums.TryGetValue(code, out var codes)
            || _observations.ContainsKey(code)
            || _failed.ContainsKey(code)
        )
        {
            return;
        }

        codes.ToList().ForEach(AddSum);
        try
        {
            var members = codes
                .Select(member =>
                    Prepared(member)
                    ?? throw new BadCountryException(
                        $"It is a sum, and {member} has bad input or none. Mend that first."
                    )
                )
                .ToList();
            if (
                Hierarchy.List[code].Members is []
                && PartTotals.TotalAmong(members.ConvertAll(member => member.Data)) is { } total
            )
            {
                throw new BadCountryException(
                    $"{total.Code} has as many births as the other groups together. If it is their total, "
                        + "say so under 'labels', as in 'group: {All levels: total}'."
                );
            }

            _observations[code] = new Aggregate(code, members).Sum();
        }
        catch (BadCountryException fault)
        {
            _failed[code] = new(code, [new InputProblem("the sum", null, fault.Message)]);
        }
    }

    /// <summary>Only against parts that were all read: a choice of countries may have left some out.</summary>
    private CountryObservations Checked(CountryObservations whole)
    {
        var notes =
            from kind in new[] { PopulationEntry.Region, PopulationEntry.Group }
            let parts = Hierarchy.List.PartsOf(whole.Country, kind).Select(Prepared).ToList()
            where parts.Count > 0 && !parts.Contains(null) && Prepared(whole.Country) is not null
            from note in PartTotals.Notes(
                Prepared(whole.Country)!.Data,
                parts.ConvertAll(part => part!.Data),
                kind + "s"
            )
            select note;
        return whole with { Notes = [.. whole.Notes, .. notes] };
    }
}
