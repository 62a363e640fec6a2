namespace FertilityPipeline.Engine.Tables;

/// <summary>The range of each period figure over a sweep's settings.</summary>
internal static class SensitivityTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "sensitivity",
            keys: [Field.Country, Field.Year, Field.Indicator, Field.Order],
            others:
            [
                Field.Number("min", "The lowest value under the settings that converged"),
                Field.Number("median", "The median under the settings that converged"),
                Field.Number("max", "The highest value under the settings that converged"),
                Field.Integer("settings_converged", "Settings that gave a value"),
                Field.Integer("settings_total", "Settings that were tried"),
            ]
        );
}
