using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Queries;

/// <summary>Refuses a filter that is a slip, and would silently give too few rows.</summary>
internal static class ExportChecks
{
    /// <summary>
    /// The codes of the countries that are asked for by code or by name. <c>all</c> stands for pooled rows.
    /// </summary>
    public static List<string> Countries(IReadOnlyList<string> pieces, ReleaseManifest release)
    {
        var list = PopulationList.Of(release);
        var codes = new CountryChoice(pieces).Codes(
            text => text == ReleaseTables.AllCountries ? [text] : list.Matching(text),
            unknown => new RefusedInputException(
                $"Release {release.Id} has no country '{unknown}'.{list.Suggest(unknown)}"
            )
        );
        return [.. codes.Union(codes.Select(ReleaseTables.CountryOrPooled))];
    }

    public static void Columns(RowChoice choice, TableSchema table, string yearColumn)
    {
        var needed = choice
            .OfText.Select(filter => (filter.Option, filter.Column))
            .Concat(choice.Years is null ? [] : [("--years", yearColumn)]);
        foreach (var (option, column) in needed.Where(filter => table.IndexOf(filter.Column) < 0))
        {
            throw new RefusedInputException($"The table {table.Name} has no {column} column. Leave out {option}.");
        }

        var (inPeriod, inCohort) = (
            Catalogue.Period.Named(choice.Indicators).Count > 0,
            Catalogue.Cohort.Named(choice.Indicators).Count > 0
        );
        if (inPeriod != inCohort && table.Name == (inPeriod ? CohortTable.Schema : PeriodTable.Schema).Name)
        {
            throw new RefusedInputException(
                $"The table {table.Name} has none of these indicators. "
                    + $"Use --table {(inPeriod ? PeriodTable.Schema : CohortTable.Schema).Name}."
            );
        }
    }

    /// <summary>An indicator of the run may have no rows. Any other label must stand in some row.</summary>
    public static void Labels(RowChoice choice, ReleaseManifest release, IReadOnlyList<StreamedTable> tables)
    {
        foreach (var (_, column, wanted) in choice.OfText.Where(filter => filter.Column != "country"))
        {
            HashSet<string> known = [.. column == "indicator" ? release.Scope.Indicators ?? Catalogue.Names : []];
            var batches = tables.Where(table => table.Schema.IndexOf(column) >= 0).SelectMany(table => table.Batches);
            foreach (var batch in known.IsSupersetOf(wanted) ? [] : batches.TakeWhile(_ => !known.IsSupersetOf(wanted)))
            {
                known.UnionWith(batch.Text(column).Texts);
            }

            if (wanted.FirstOrDefault(label => !known.Contains(label)) is { } unknown)
            {
                var hint =
                    column == "indicator"
                        ? Suggestion.For(unknown, known)
                        : $" There are: {string.Join(", ", known.Order(StringComparer.Ordinal))}.";
                throw new RefusedInputException($"Release {release.Id} has no {column} '{unknown}'.{hint}");
            }
        }
    }
}
