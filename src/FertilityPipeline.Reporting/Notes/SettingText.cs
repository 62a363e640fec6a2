using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Reporting;

/// <summary>
/// Settings and grids as a reader is told of them. A manifest sorts values as text, and a reader by size.
/// </summary>
internal static class SettingText
{
    private const int MaxListed = 10;

    /// <summary>They say which figures are computed, or how, and change none.</summary>
    private static readonly Setting[] Harmless =
    [
        Setting.BaseYears,
        Setting.RivalBaseYears,
        Setting.Horizon,
        Setting.YearsPerJob,
    ];

    /// <summary>
    /// The two choices that the papers leave open, every other that is not at its default, and all axes.
    /// </summary>
    public static string Main(Settings settings, IReadOnlyList<GridAxis> grid) =>
        string.Join(
            "; ",
            new[] { Setting.Nvr, Setting.Convention }
                .Union(Setting.All.Except(Harmless).Where(setting => settings[setting] != setting.Default))
                .ExceptBy(grid.Select(axis => axis.Key), setting => setting.Key)
                .Select(setting => $"{setting.Key}={settings[setting]}")
                .Concat(grid.Select(axis => $"{axis.Key}={Of(axis)}"))
        );

    public static string Of(GridAxis axis)
    {
        var values = InOrder(axis).Values;
        var numbers = values.Where(value => Values.IsNumber(value, out _)).ToList();
        return numbers.Count <= MaxListed
            ? string.Join(", ", values)
            : string.Join(
                ", and ",
                [Invariant($"{numbers.Count} values from {numbers[0]} to {numbers[^1]}"), .. values.Except(numbers)]
            );
    }

    /// <summary>A grid's settings, with each axis rising.</summary>
    public static List<GridPoint> PointsOf(IReadOnlyList<GridAxis> grid) =>
        new Grid([.. grid.Select(InOrder)]).Points();

    /// <summary>Null for a key that is no setting of today's, such as a scenario's pace.</summary>
    public static string? MeaningOf(string key) => Setting.Find(key)?.Meaning;

    private static GridAxis InOrder(GridAxis axis) =>
        axis with
        {
            Values = [.. axis.Values.OrderBy(value => Values.IsNumber(value, out var size) ? size : double.MaxValue)],
        };
}
