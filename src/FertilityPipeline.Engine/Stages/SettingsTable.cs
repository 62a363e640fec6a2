namespace FertilityPipeline.Engine;

/// <summary>The <c>settings</c> table: a row for each setting. Its <c>nvr</c> is null where the NVR is estimated.</summary>
internal static class SettingsTable
{
    public static Frame Of(Settings settings, Grid grid)
    {
        // A column has one type whatever values the grid takes, so that sweeps can be read together.
        static bool IsNumeric(GridAxis axis) => axis.Key == Setting.MinExposure.Key || axis.Key == Setting.MaxAge.Key || axis.Key == Setting.VarianceNvr.Key;
        static double? Number(string text) => Values.IsNumber(text, out var number) ? number : null;

        var others = grid.Axes.Where(axis => axis.Key != Setting.Nvr.Key).ToList();
        var rows = new Frame(Tables.Settings with
        {
            Columns = [.. Tables.Settings.Columns, .. others.Select(axis => IsNumeric(axis) ? ColumnSpec.Number(axis.Key) : ColumnSpec.Text(axis.Key))],
        });
        foreach (var point in grid.Points())
        {
            var values = point.Values.ToDictionary();
            var nvr = values.GetValueOrDefault(Setting.Nvr.Key) ?? settings[Setting.Nvr];
            Cell Of(GridAxis axis) => IsNumeric(axis) ? Number(values[axis.Key] == Setting.VarianceNvr.Default ? nvr : values[axis.Key]) : values[axis.Key];
            rows.Add([grid.Axes.Count == 0 ? Tables.DefaultSetting : point.Label, Number(nvr), .. others.Select(Of)]);
        }

        return rows.Sorted();
    }
}
