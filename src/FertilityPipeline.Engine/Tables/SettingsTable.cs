using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Tables;

/// <summary>
/// A row for each setting. Its <c>nvr</c> is null where the NVR is estimated, and a sweep adds a column for each of its
/// other axes.
/// </summary>
internal static class SettingsTable
{
    public static ReleaseTable Schema { get; } =
        new("settings", keys: [Field.Setting], others: [Field.Nvr])
        {
            InRun = InRun.Always,
            Merge = (_, run) => Of(run.Settings, Grid.Empty),
        };

    public static Frame Of(Settings settings, Grid grid)
    {
        var others = grid.Axes.Where(axis => axis.Key != Setting.Nvr.Key).ToList();
        var columns = others.Select(axis => IsNumeric(axis) ? ColumnSpec.Number(axis.Key) : ColumnSpec.Text(axis.Key));
        var rows = new Frame(new TableSchema(Schema.Name, Schema.KeyCount, [.. Schema.Columns, .. columns]));
        foreach (var point in grid.Points())
        {
            var values = point.Values.ToDictionary();
            var nvr = values.GetValueOrDefault(Setting.Nvr.Key) ?? settings[Setting.Nvr];
            Cell Of(GridAxis axis) =>
                IsNumeric(axis)
                    ? Number(values[axis.Key] == Setting.VarianceNvr.Default ? nvr : values[axis.Key])
                    : values[axis.Key];
            rows.Add([grid.Axes.Count == 0 ? SettingLabel.Default : point.Label, Number(nvr), .. others.Select(Of)]);
        }

        return rows.Sorted();
    }

    /// <summary>A column has one type whatever values the grid takes, so that sweeps can be read together.</summary>
    private static bool IsNumeric(GridAxis axis) =>
        axis.Key == Setting.MinExposure.Key || axis.Key == Setting.MaxAge.Key || axis.Key == Setting.VarianceNvr.Key;

    private static double? Number(string text) => Values.IsNumber(text, out var number) ? number : null;
}
