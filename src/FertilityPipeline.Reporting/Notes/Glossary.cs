using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>An indicator of the <c>period</c> or the <c>cohort</c> table, in the catalogue's words.</summary>
internal sealed record Term(string Table, string Name, string Label, string Unit, string Definition, string Citation)
{
    /// <summary>Whether it is of one sex, or of both.</summary>
    public bool IsOfDeaths { get; init; }

    /// <summary>
    /// Whether it grows with the number of women, and so is the sample's where the data are a survey's.
    /// </summary>
    public bool IsCount { get; init; }
}

/// <summary>What the indicators mean, for a reader who has no manual at hand.</summary>
internal static class Glossary
{
    public static IReadOnlyList<Term> Indicators { get; } =
    [.. Terms(PeriodTable.Schema, Catalogue.Period), .. Terms(CohortTable.Schema, Catalogue.Cohort)];

    /// <summary>A user's own event follows its measure's name, as in <c>ter:divorce</c>.</summary>
    public static Term? Find(string table, string name)
    {
        var parts = name.Split(':', 2);
        var term = Indicators.FirstOrDefault(known => known.Table == table && known.Name == parts[0]);
        return term is not null && parts is [_, var ownEvent]
            ? term with
            {
                Name = name,
                Label = $"{term.Label} ({ownEvent})",
            }
            : term;
    }

    private static IEnumerable<Term> Terms(TableSchema table, IEnumerable<Indicator> indicators) =>
        indicators.Select(indicator => new Term(
            table.Name,
            indicator.Name,
            indicator.Label,
            indicator.Unit,
            indicator.Definition,
            indicator.Citation
        )
        {
            IsOfDeaths = indicator is PeriodIndicator period && period.Needs.HasFlag(Needs.Deaths),
            IsCount = indicator.Unit is "births" or "women",
        });
}
