using System.Text.RegularExpressions;

namespace FertilityPipeline.Reporting;

/// <summary>An indicator of the <c>period</c> or the <c>cohort</c> table, in words that stand alone.</summary>
internal sealed record Term(string Table, string Name, string Unit, string Definition, string Citation);

/// <summary>What the indicators and flags mean, for a reader who has no manual at hand.</summary>
internal static partial class Glossary
{
    public static IReadOnlyList<Term> Indicators { get; } = [.. Terms(Tables.Period.Name, Catalogue.Period), .. Terms(Tables.Cohort.Name, Catalogue.Cohort)];

    public static IReadOnlyDictionary<string, string> Flags { get; } = new Dictionary<string, string>
    {
        ["ages_split"] = "Groups of ages were split into single years",
        ["break"] = "The series has a break in this year",
        ["capped"] = "The tempo effect r would pass 0.9 at some age, and is held there",
        ["corrected"] = "The input was changed by a declared correction",
        ["end_of_series"] = "One of the last years, which move when data arrive",
        ["estimated"] = "The source marks its figures as estimated",
        ["exposure_from_population"] = "Exposures were derived from counts of the population",
        ["extreme_tempo"] = "The tempo effect r passes 0.6 at some age",
        ["implausible"] = "The input fails a check of plausibility",
        ["implausible_scenario"] = "The cohort cannot finish the schedule, or has over 1% of its births after age 55",
        ["impossible_value"] = "A share outside 0 to 1, which sums of incidence rates can give",
        ["lexis_converted"] = "The input was converted from another Lexis shape to age by year",
        ["missing_data"] = "The input lacks a cell that the figure needs",
        ["no_adjacent_year"] = "No value: the year before or after is missing, or lies beyond a break",
        ["no_births"] = "No value: there are no births to divide by",
        ["no_parity_data"] = "The year has no intensities",
        ["not_converged"] = "No value: the adjustment has no solution that could be found",
        ["order_mismatch"] = "The birth orders do not add up to the total",
        ["parity_rebuilt"] = "The women's parities were rebuilt from their cohorts' births",
        ["partial_history"] = "The cohort was not seen at all ages, so a total is a lower bound",
        ["partial_year"] = "The birth histories end within the year",
        ["provisional"] = "The input is provisional",
        ["short_series"] = "No value: fewer than five years to smooth",
        ["sparse_data"] = "Too few births or women for a reliable figure",
        ["stale"] = "From the country's last good observations",
        ["unknown_spread"] = "Births of unknown age or order were spread over the known ones",
        ["unseen_ages"] = "The birth histories or counts do not see every age",
    };

    /// <summary>A user's own event follows its measure's name, as in <c>ter:divorce</c>.</summary>
    public static Term? Find(string table, string name) =>
        Indicators.FirstOrDefault(term => term.Table == table && term.Name == name.Split(':')[0]) is { } found ? found with { Name = name } : null;

    /// <summary>The catalogue is a list, in which a definition may lean on the one before it.</summary>
    private static IEnumerable<Term> Terms(string table, IEnumerable<Indicator> indicators)
    {
        Indicator? whole = null;
        foreach (var indicator in indicators)
        {
            var leans = LeansOnAnother().IsMatch(indicator.Definition);
            whole = leans ? whole : indicator;
            var definition = leans && whole is not null ? $"{indicator.Definition} (compare {whole.Name}: {whole.Definition})" : indicator.Definition;
            yield return new Term(table, indicator.Name, indicator.Unit, definition.Replace("`", "", StringComparison.Ordinal), indicator.Citation);
        }
    }

    [GeneratedRegex("^(The same|Their) |: the same ")]
    private static partial Regex LeansOnAnother();
}
