using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>The data of a sweep's page: where the setting decides a conclusion, and each figure's band.</summary>
internal static class SweepPage
{
    private static readonly TableSchema Bands = new(
        "bands",
        0,
        [.. SensitivityTable.Schema.Columns, ColumnSpec.Text("flags")]
    );

    public static void Write(ReleaseRows sweep, SiteFiles site)
    {
        var headline = HeadlineOf(sweep);
        var scan = new SweepScan(sweep, headline);
        HashSet<string> shown = [];
        foreach (var (country, rows) in sweep.ByCountry(SensitivityTable.Schema.Name))
        {
            var bands = Flagged(rows, scan);
            site.Append($"sweep-{SiteFiles.IdOf(country)}", "bands", json =>
                json.WriteSeries(
                    bands,
                    ["indicator", "order"],
                    "year",
                    ["min", "median", "max", "settings_converged", "settings_total"]
                )
            );

            var known = SweepBand.In(bands);
            site.Append("sweep", "sensitive", SensitiveYears.Of(country, known, headline));
            shown.UnionWith(known.Count > 0 ? [country] : []);
        }

        var withParities = sweep
            .Manifest.Countries.Where(country => country.Observations.ParityYears.Count > 0)
            .Select(country => country.Code)
            .ToHashSet();
        string WhyAbsent(Place place) =>
            withParities.Contains(place.Code) ? "No period figure of this sweep has a value under any setting"
            : withParities.Count > 0 ? "No women by parity, which this sweep’s indicators need"
            : "The data lack what this sweep’s period indicators need";
        site.Append(
            "sweep",
            "places",
            sweep.Places.Select(place => shown.Contains(place.Code) ? place : place with { Absence = WhyAbsent(place) })
        );

        var grid = sweep.Manifest.Scope.Grid;
        var axes = grid.Select(axis => new Axis(axis.Key, SettingText.MeaningOf(axis.Key), SettingText.Of(axis)));
        site.Append("sweep", "grid", [new Design([.. axes], SettingText.PointsOf(grid).Count, headline)]);
        site.Append("sweep", "effects", scan.Effects);
        ConvergenceMap.Write(sweep, site);
    }

    /// <summary>
    /// As in the command's summary: PF, or else an indicator of all orders, or else whatever there is.
    /// </summary>
    private static Headline? HeadlineOf(ReleaseRows sweep) =>
        sweep
            .Batches(SensitivityTable.Schema.Name)
            .SelectMany(batch =>
                from row in Enumerable.Range(0, batch.RowCount)
                where batch.Numbers("min")[row] is not null
                select new Headline(batch.Text("indicator")[row], batch.Text("order")[row])
            )
            .Distinct()
            .OrderBy(figure => figure.Order != OrderLabel.All)
            .ThenBy(figure => figure.Indicator != "pf")
            .FirstOrDefault();

    private static Frame Flagged(Frame rows, SweepScan scan)
    {
        var flagged = new Frame(Bands);
        var columns = Enumerable.Range(0, rows.Columns.Count);
        for (var row = 0; row < rows.RowCount; row++)
        {
            flagged.Add([.. columns.Select(column => rows.CellAt(column, row)), scan.FlagsOf(rows, row).ToText()]);
        }

        return flagged;
    }

    private sealed record Axis(string Key, string? Meaning, string Values);

    private sealed record Design(IReadOnlyList<Axis> Axes, int Settings, Headline? Headline);
}

/// <summary>The figure by which a sweep's settings are compared.</summary>
internal sealed record Headline(string Indicator, string Order);
