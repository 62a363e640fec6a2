using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Queries;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>The data of a run's pages: the overview, the comparison of countries, and each country's own.</summary>
internal sealed class RunPages(ReleaseRows run, SiteFiles site)
{
    private static readonly string[] Figure = ["value", "lower", "upper"];
    private static readonly string[] Headlines = ["tfr", "pf", "tfr_bf", "tempo_effect", "childless", "e0", "e0_star"];

    /// <summary>The orders that have a value, by the key of their indicator.</summary>
    private readonly Dictionary<string, SortedSet<string>> _compared = [];

    public void Write()
    {
        WritePeriod();
        WriteCohorts();
        WriteYearsAhead();
        WriteChanges();
        foreach (var (country, rows) in run.ByCountry(SchedulesTable.Schema.Name))
        {
            site.Append(FileOf(country), "schedules", json =>
                json.WriteSeries(rows, ["order", "year"], "age", ["rate", "intensity", "intensity_adjusted"], "G4")
            );
        }

        var ofTfr = run.ByCountry(CohortGapsTable.Schema.Name, batch => batch.Holds("indicator", RivalSeries.Tfr));
        foreach (var (country, rows) in ofTfr)
        {
            site.Append(FileOf(country), "shifted", json =>
                json.WriteSeries(rows, ["order"], "year", ["ccf", "cohort"])
            );
        }

        WriteCountries();
        site.Append("site", "compared", _compared.Select(each => new { each.Key, Orders = each.Value }));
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
                    : orders[row] == OrderLabel.All && Headlines.Contains(indicators[row])
            );
            site.Append("overview", "period", json =>
                json.WriteSeries(headlines, ["country", "indicator", "order"], "year", ["value"])
            );
            WriteValueless(country, rows);
            WriteCompared(rows, "year");
        }
    }

    /// <summary>No menu offers an indicator without a value, so the page says why it has none.</summary>
    private void WriteValueless(string country, Frame rows)
    {
        var (indicators, values, flags) = (rows.Text("indicator"), rows.Numbers("value"), rows.Text("flags"));
        var valueless =
            from row in Enumerable.Range(0, rows.RowCount)
            group row by indicators[row] into own
            where own.All(row => values[row] is null)
            let reasons = own.Aggregate(Flag.None, (all, row) => all | FlagText.Parse(flags[row]))
            select new { Indicator = own.Key, Flags = reasons.ToText() };
        site.Append(FileOf(country), "valueless", valueless);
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

    private void WriteYearsAhead()
    {
        foreach (var (country, rows) in run.ByCountry(NowcastTable.Schema.Name))
        {
            site.Append(FileOf(country), "nowcast", json => json.WriteRows(rows));
        }

        static Func<int, bool> IsTotal(Frame batch)
        {
            var (ages, orders) = (batch.Integers("age"), batch.Text("order"));
            return row => ages[row] is null && orders[row] == OrderLabel.All;
        }

        foreach (var (country, rows) in run.ByCountry(ProjectionTable.Schema.Name, IsTotal))
        {
            site.Append(FileOf(country), "projection", json =>
                json.WriteSeries(rows.FromLast("base_year"), ["indicator", "method", "base_year"], "year", Figure)
            );
        }
    }

    /// <summary>A run of chosen indicators has none, since a split would publish measures that it left out.</summary>
    private void WriteChanges()
    {
        if (run.Manifest.Scope.Indicators is not null)
        {
            return;
        }

        var stored = new StoredRun(run.Artifacts, run.Manifest);
        var withRates = run.Manifest.Countries.Where(country => country.Observations.Years.Count > 1).ToList();
        Parallelism.Map(withRates, Environment.ProcessorCount, country =>
        {
            try
            {
                var analysis = stored.AnalysisOf(country);
                site.Append(FileOf(country.Code), "changes", ChangeTrack.AllOf(analysis, country.IsStale));
                site.Append(FileOf(country.Code), "breaks", analysis.Options.Breaks);
            }
            catch (DamagedReleaseException)
            {
                // The release's tables are sound, so the rest of the page can stand.
                site.Append(FileOf(country.Code), "unsplit", ["The stored results that a split needs are damaged."]);
            }

            return country;
        });
    }

    /// <summary>
    /// Two files for each indicator, of all orders together and of the single ones, so that the overview loads little
    /// more than is chosen.
    /// </summary>
    private void WriteCompared(Frame rows, string along)
    {
        var table = rows.Schema.Name;
        var (indicators, orders, values) = (rows.Text("indicator"), rows.Text("order"), rows.Numbers("value"));
        var files = Enumerable
            .Range(0, rows.RowCount)
            .GroupBy(row => (Key: site.Define(table, indicators[row]), IsOfAll: orders[row] == OrderLabel.All));
        foreach (var file in files.Where(file => file.Any(row => values[row] is not null)))
        {
            var (key, isOfAll) = file.Key;
            _compared.TryAdd(key, new(StringComparer.Ordinal));
            _compared[key].UnionWith(file.Where(row => values[row] is not null).Select(row => orders[row]));
            site.Append(isOfAll ? key : $"{key}-orders", table, json =>
                json.WriteSeries(rows.Take([.. file]), ["country", "order"], along, Figure)
            );
        }
    }

    /// <summary>A country that failed has a page too, which says so.</summary>
    private void WriteCountries()
    {
        var notes = run.Batches(QualityTable.Schema.Name)
            .SelectMany(QualityTable.ReadWithCountries)
            .ToLookup(row => row.Country, row => row.Note);
        var declared = run.Manifest.Countries.ToDictionary(country => country.Code, Declared.In);
        List<Place> places = [];
        foreach (var place in run.Places)
        {
            var findings = Finding.Of(notes[place.Code], declared.GetValueOrDefault(place.Code, []));
            site.Append(FileOf(place.Code), "findings", findings);
            site.WritePage($"country-{place.Id}.html", "country", place.Name, place.Id);
            places.Add(place with { Warnings = findings.Count(finding => finding.IsWarning) });
        }

        site.Append("site", "countries", places);
    }
}
