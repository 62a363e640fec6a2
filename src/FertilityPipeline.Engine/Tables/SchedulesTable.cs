using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each year by age and order, before and after the adjustment.</summary>
internal static class SchedulesTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "schedules",
            keys: [Field.Country, Field.Year, Field.Age, Field.Order, Field.Setting],
            others:
            [
                Field.Number("rate", "Incidence rate: births over all women of that age", "births per woman-year"),
                Field.Number(
                    "intensity",
                    "Births over the women of that age who are at risk of that order",
                    "births per woman-year"
                ),
                Field.Number("r", "Tempo effect at that age", "share"),
                Field.Number("intensity_adjusted", "intensity / (1 − r)", "births per woman-year"),
                Field.Number("table_women", "Women at risk of that order in the adjusted table", "share"),
                Field.Number("table_births", "Births in the adjusted table", Field.PerWoman),
                Field.Flags,
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
            IsLarge = true,
        };

    public static void AddAge(this Frame rows, string country, int year, AgeFigures at) =>
        rows.Add(
            country,
            year,
            at.Age,
            OrderLabel.Of(at.Order),
            SettingLabel.Default,
            at.Rate,
            at.Intensity,
            at.TempoEffect,
            at.AdjustedIntensity,
            at.TableWomen,
            at.TableBirths,
            at.Flags.ToText()
        );
}
