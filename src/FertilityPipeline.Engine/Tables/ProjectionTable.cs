using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Rates, the TFR and births in the years after a base year.</summary>
internal static class ProjectionTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "projection",
            keys:
            [
                Field.Country,
                Field.BaseYear,
                Field.Method,
                Field.Setting,
                Field.Year,
                Field.Age.OrNull,
                Field.Order,
                Field.Indicator,
            ],
            others: [Field.Value, Field.Flags, Field.Lower, Field.Upper]
        )
        {
            InRun = InRun.WithAllIndicators,
            IsLarge = true,
        };

    public static void AddForecast(
        this Frame rows,
        string country,
        int baseYear,
        string method,
        ForecastFigure ahead,
        Interval? interval
    ) =>
        rows.Add(
            country,
            baseYear,
            method,
            SettingLabel.Default,
            ahead.Year,
            ahead.Age,
            OrderLabel.Of(ahead.Order),
            ahead.Indicator,
            ahead.Figure.Value,
            ahead.Figure.Flags.ToText(),
            interval?.Lower,
            interval?.Upper
        );
}
