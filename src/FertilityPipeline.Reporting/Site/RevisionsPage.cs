using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The data of a diff's page: its summary, a file for each indicator, and its figures, a file for each country.
/// </summary>
internal static class RevisionsPage
{
    private static readonly string[] Amounts = ["old", "new", "change"];

    public static void Write(ReleaseRows diff, SiteFiles site)
    {
        var totals =
            new Dictionary<
                (string Table, string Indicator, string Cause),
                (long Revised, long Added, long Withdrawn)
            >();
        foreach (var batch in diff.Batches(RevisionSummaryTable.Schema.Name))
        {
            var (tables, indicators, causes) = (batch.Text("table"), batch.Text("indicator"), batch.Text("cause"));
            foreach (
                var rows in Enumerable
                    .Range(0, batch.RowCount)
                    .GroupBy(row => site.Define(tables[row], indicators[row]))
            )
            {
                site.Append($"revisions-{rows.Key}", "summary", json => json.WriteRows(batch.Take([.. rows])));
                foreach (var row in rows)
                {
                    var key = (tables[row], indicators[row], causes[row]);
                    var (revised, added, withdrawn) = totals.GetValueOrDefault(key);
                    int Count(string column) => batch.Integers(column)[row] ?? 0;
                    totals[key] = (revised + Count("revised"), added + Count("added"), withdrawn + Count("withdrawn"));
                }
            }
        }

        site.Append(
            "revisions",
            "totals",
            totals.Select(pair => new
            {
                pair.Key.Table,
                pair.Key.Indicator,
                pair.Key.Cause,
                pair.Value.Revised,
                pair.Value.Added,
                pair.Value.Withdrawn,
            })
        );
        site.Append("revisions", "causes", RevisionCauses.Of(diff));
        site.Append("revisions", "places", diff.Places);
        site.Append("revisions", "drawn", WriteFigures(diff, site));
    }

    /// <summary>
    /// As on a country's page, a cohort's figures are those of each method's last base year. A sweep's many settings
    /// are only summed up.
    /// </summary>
    private static SortedSet<string> WriteFigures(ReleaseRows diff, SiteFiles site)
    {
        var countries = new SortedSet<string>(StringComparer.Ordinal);
        foreach (
            var (country, rows) in diff.ByCountry(RevisionsTable.Schema.Name, batch =>
                batch.Holds("setting", SettingLabel.Default)
            )
        )
        {
            countries.Add(country);
            var file = $"revised-{SiteFiles.IdOf(country)}";
            site.Append(file, "period", json =>
                json.WriteSeries(
                    rows.Where(rows.Holds("table", PeriodTable.Schema.Name)),
                    ["indicator", "order", "cause"],
                    "year",
                    Amounts,
                    flags: "new_flags"
                )
            );
            site.Append(file, "cohort", json =>
                json.WriteSeries(
                    rows.Where(rows.Holds("table", CohortTable.Schema.Name)).FromLast("year"),
                    ["indicator", "order", "method", "year", "cause"],
                    "cohort",
                    Amounts,
                    flags: "new_flags"
                )
            );
        }

        return countries;
    }
}
