using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Reporting;

/// <summary>How many of each population's series converged, along a sweep's grid.</summary>
internal static class ConvergenceMap
{
    /// <summary>A wider grid's neighbouring settings share a column.</summary>
    private const int MaxColumns = 40;

    public static void Write(ReleaseRows sweep, SiteFiles site)
    {
        var (axis, labels, columnOf) = Columns(sweep);
        var map = new Dictionary<string, Counts>();
        foreach (var batch in sweep.Batches(ConvergenceTable.Schema.Name))
        {
            var (countries, settings, statuses) = (batch.Text("country"), batch.Text("setting"), batch.Text("status"));
            foreach (var row in Enumerable.Range(0, batch.RowCount).Where(row => statuses[row] != "short_series"))
            {
                if (!map.TryGetValue(countries[row], out var counts))
                {
                    map[countries[row]] = counts = new(countries[row], new int[labels.Count], new int[labels.Count]);
                }

                // A series that no axis reaches was solved once, for every setting.
                var columns = columnOf.TryGetValue(settings[row], out var own) ? [own] : columnOf.Values.ToArray();
                foreach (var column in columns)
                {
                    counts.Tried[column]++;
                    counts.Converged[column] += statuses[row] == "converged" ? 1 : 0;
                }
            }
        }

        site.Append("sweep", "map", [new Map(axis, labels, [.. map.Values])]);
    }

    /// <summary>The map runs along the NVR where that varies, and otherwise along the settings.</summary>
    private static (string Axis, List<string> Labels, Dictionary<string, int> ColumnOf) Columns(ReleaseRows sweep)
    {
        var places = SettingText
            .PointsOf(sweep.Manifest.Scope.Grid)
            .Index()
            .ToDictionary(point => point.Item.Label, point => point.Index);
        var settings = sweep
            .Batches(SettingsTable.Schema.Name)
            .SelectMany(batch =>
                Enumerable
                    .Range(0, batch.RowCount)
                    .Select(row => (Name: batch.Text("setting")[row], Nvr: batch.Numbers("nvr")[row]))
            )
            .OrderBy(setting => setting.Nvr ?? double.MaxValue)
            .ThenBy(setting => places.GetValueOrDefault(setting.Name))
            .ToList();
        var byNvr = settings.DistinctBy(setting => setting.Nvr).Count() > 1;
        string Label((string Name, double? Nvr) setting) =>
            !byNvr ? setting.Name
            : setting.Nvr is { } nvr ? Values.Text(Values.Number(Invariant($"{nvr:G3}")))
            : Setting.Auto;
        var steps = settings.GroupBy(Label).ToList();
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

    private sealed record Counts(string Country, int[] Converged, int[] Tried);

    private sealed record Map(string Axis, IReadOnlyList<string> Labels, IReadOnlyList<Counts> Countries);
}
