namespace FertilityPipeline.Reporting;

/// <summary>
/// The data of the scoreboard and of the backtest's page: a table of scores, in which the country <c>all</c> pools the
/// others.
/// </summary>
internal static class ScorePage
{
    public static void Write(ReleaseRows release, string table, string page, SiteFiles site)
    {
        var countries = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var (country, rows) in release.ByCountry(table))
        {
            countries.Add(country);
            site.Append($"{page}-{SiteFiles.IdOf(country)}", table, json => json.WriteRows(rows));
        }

        site.Append(page, "places", countries.Select(code => new Place(code)));
    }
}
