using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>The data of a run's pages: the overview, the comparison of countries, and each country's own.</summary>
internal sealed class RunPages(ReleaseRows run, SiteFiles site)
{
    private static readonly string[] Figure = ["value", "lower", "upper"];
    private static readonly string[] Headlines = ["tfr", "pf", "tfr_bf", "tempo_effect", "childless", "e0", "e0_star"];

    private readonly HashSet<string> _compared = [];

    public void Write()
    {
        WritePeriod();
        WriteCohorts();
        foreach (var (country, rows) in run.ByCountry(SchedulesTable.Schema.Name))
        {
            site.Append(FileOf(country), "schedules", json =>
                json.WriteSeries(rows, ["order", "year"], "age", ["rate", "intensity", "intensity_adjusted"], "G4")
            );
        }

        foreach (
            var (country, rows) in run.ByCountry(CohortGapsTable.Schema.Name, batch =>
                batch.Holds("indicator", RivalSeries.Tfr)
            )
        )
        {
            site.Append(FileOf(country), "shifted", json =>
                json.WriteSeries(rows, ["order"], "year", ["ccf", "cohort"])
            );
        }

        foreach (var (country, rows) in run.ByCountry(NowcastTable.Schema.Name))
        {
            site.Append(FileOf(country), "nowcast", json => json.WriteRows(rows));
        }

        var warnings = new Dictionary<string, int>();
        foreach (var (country, rows) in run.ByCountry(QualityTable.Schema.Name))
        {
            site.Append(FileOf(country), "quality", json => json.WriteRows(run.WithoutFolders(rows, "message")));
            warnings[country] = rows.RowCount - rows.Text("severity").Span.Count("info");
        }

        WriteCountries(warnings);
        site.Append("site", "compared", _compared);
    }

    private static string FileOf(string country) => $"country-{SiteFiles.IdOf(country)}";

    private void WritePeriod()
    {
        foreach (var (country, rows) in run.ByCountry(PeriodTable.Schema.Name))
        {
            site.Append(FileOf(country), "period", json =>
                json.WriteSeries(rows, ["indicator", "order"], "year", Figure)
            );
            var (indicators, orders) = (rows.Text("indicator"), rows.Text("order"));
            var headlines = rows.Where(row =>
                indicators[row] == "mab"
                    ? orders[row] == "1"
                    : orders[row] == "all" && Headlines.Contains(indicators[row])
            );
            site.Append("overview", "period", json =>
                json.WriteSeries(headlines, ["country", "indicator", "order"], "year", ["value"])
            );
            WriteCompared(rows, "year");
        }
    }

    /// <summary>A country's page shows each method from its last base year.</summary>
    private void WriteCohorts()
    {
        foreach (var (country, rows) in run.ByCountry(CohortTable.Schema.Name))
        {
            var shown = rows.FromLast("base_year");
            site.Append(FileOf(country), "cohort", json =>
                json.WriteSeries(shown, ["indicator", "order", "method", "base_year"], "cohort", Figure)
            );
            WriteCompared(shown.Where(shown.Holds("method", ProjectionMethods.Observed)), "cohort");
        }
    }

    /// <summary>A file for each indicator, so that the overview loads only the one that is chosen.</summary>
    private void WriteCompared(Frame rows, string along)
    {
        var (table, indicators) = (rows.Schema.Name, rows.Text("indicator"));
        foreach (var own in Enumerable.Range(0, rows.RowCount).GroupBy(row => site.Define(table, indicators[row])))
        {
            _compared.Add(own.Key);
            site.Append(own.Key, table, json =>
                json.WriteSeries(rows.Take([.. own]), ["country", "order"], along, Figure)
            );
        }
    }

    /// <summary>A country that failed has a page too, which says why.</summary>
    private void WriteCountries(Dictionary<string, int> warnings)
    {
        var failures = run.Manifest.Failures.ToDictionary(failure => failure.Country, failure => failure.Messages);
        var stale = run
            .Manifest.Countries.Where(country => country.IsStale)
            .Select(country => country.Code)
            .ToHashSet();
        var places = run
            .Manifest.Countries.Select(country => country.Code)
            .Union(failures.Keys)
            .Order(StringComparer.Ordinal)
            .Select(code => new Place(code))
            .ToList();
        foreach (var place in places)
        {
            site.Append(
                FileOf(place.Code),
                "failures",
                failures.GetValueOrDefault(place.Code, []).Select(run.WithoutFolders)
            );
            site.WritePage($"country-{place.Id}.html", "country", place.Code, place.Id);
        }

        site.Append(
            "site",
            "countries",
            places.Select(place => new
            {
                place.Code,
                place.Id,
                Status = stale.Contains(place.Code) ? "stale"
                : failures.ContainsKey(place.Code) ? "failed"
                : "",
                Warnings = warnings.GetValueOrDefault(place.Code),
            })
        );
    }
}
