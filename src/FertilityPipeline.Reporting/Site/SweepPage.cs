using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>
/// The data of a sweep's page. They come from its summaries, so its large <c>period</c> table is never read.
/// </summary>
internal static class SweepPage
{
    /// <summary>A wider grid's neighbouring settings share a column of the convergence map.</summary>
    private const int MaxColumns = 40;

    public static void Write(ReleaseRows sweep, SiteFiles site)
    {
        List<Place> places = [];
        foreach (var (country, rows) in sweep.ByCountry(SensitivityTable.Schema.Name))
        {
            places.Add(new Place(country));
            site.Append($"sweep-{places[^1].Id}", "bands", json =>
                json.WriteSeries(
                    rows,
                    ["indicator", "order"],
                    "year",
                    ["min", "median", "max", "settings_converged", "settings_total"]
                )
            );
        }

        site.Append("sweep", "places", places);
        var (axis, labels, columnOf) = Columns(sweep);
        site.Append(
            "sweep",
            "grid",
            [
                new
                {
                    Axis = axis,
                    Labels = labels,
                    Settings = columnOf.Count,
                },
            ]
        );

        var map = new Dictionary<string, (int[] Converged, int[] Tried)>();
        foreach (var batch in sweep.Batches(ConvergenceTable.Schema.Name))
        {
            var (countries, settings, statuses) = (batch.Text("country"), batch.Text("setting"), batch.Text("status"));
            foreach (var row in Enumerable.Range(0, batch.RowCount).Where(row => statuses[row] != "short_series"))
            {
                if (!map.TryGetValue(countries[row], out var counts))
                {
                    map[countries[row]] = counts = (new int[labels.Count], new int[labels.Count]);
                }

                // A series that no axis reaches was solved once, for every setting.
                foreach (
                    var column in columnOf.TryGetValue(settings[row], out var own) ? [own] : columnOf.Values.ToArray()
                )
                {
                    counts.Tried[column]++;
                    counts.Converged[column] += statuses[row] == "converged" ? 1 : 0;
                }
            }
        }

        site.Append(
            "sweep",
            "convergence",
            map.Select(pair => new
            {
                Country = pair.Key,
                pair.Value.Converged,
                pair.Value.Tried,
            })
        );
    }

    /// <summary>The map runs along the NVR where that varies, and otherwise along the settings.</summary>
    private static (string Axis, List<string> Labels, Dictionary<string, int> ColumnOf) Columns(ReleaseRows sweep)
    {
        var settings = sweep
            .Batches(SettingsTable.Schema.Name)
            .SelectMany(batch =>
                Enumerable
                    .Range(0, batch.RowCount)
                    .Select(row => (Name: batch.Text("setting")[row], Nvr: batch.Numbers("nvr")[row]))
            )
            .ToList();
        var byNvr = settings.DistinctBy(setting => setting.Nvr).Count() > 1;
        string Label((string Name, double? Nvr) setting) =>
            !byNvr ? setting.Name
            : setting.Nvr is { } nvr ? Values.Text(Values.Number(Invariant($"{nvr:G3}")))
            : Setting.Auto;
        var steps = settings.OrderBy(setting => setting.Nvr ?? double.MaxValue).GroupBy(Label).ToList();
        var columns = steps.Chunk(Math.Max(1, (steps.Count + MaxColumns - 1) / MaxColumns)).ToList();
        return (
            byNvr ? "NVR" : "Setting",
            [.. columns.Select(column => column.Length == 1 ? column[0].Key : $"{column[0].Key}–{column[^1].Key}")],
            columns
                .SelectMany(
                    (column, index) =>
                        column.SelectMany(step => step).Select(setting => KeyValuePair.Create(setting.Name, index))
                )
                .ToDictionary()
        );
    }
}
