using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The data of the scoreboard and of the backtest's page: tables of scores, in which the country <c>all</c> pools the
/// others.
/// </summary>
internal static class ScorePage
{
    public static void Write(ReleaseRows release, string page, SiteFiles site, params ReleaseTable[] tables)
    {
        var countries = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var table in tables)
        {
            foreach (var (country, rows) in release.ByCountry(table.Name))
            {
                countries.Add(country);
                site.Append($"{page}-{SiteFiles.IdOf(country)}", table.Name, json => json.WriteRows(rows));
            }
        }

        site.Append(page, "places", countries.Select(code => new Place(code)));
    }
}
