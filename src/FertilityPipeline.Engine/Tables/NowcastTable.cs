using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Engine.Tables;

/// <summary>The births and the TFR of the years that have only monthly counts.</summary>
internal static class NowcastTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "nowcast",
            keys:
            [
                Field.Country,
                Field.Year,
                Field.Integer("months", "The year's months that are counted"),
                Field.Indicator,
            ],
            others: [Field.Value, Field.Lower, Field.Upper, Field.Flags]
        )
        {
            InRun = InRun.WithAllIndicators,
        };

    public static Frame Of(CountryData country, double level)
    {
        var rows = new Frame(Schema);
        foreach (var (year, months, isTfr, figure, error) in country.Nowcast)
        {
            var interval = LogErrors.Around(figure.Value, error, level);
            rows.Add(
                country.Code,
                year,
                months,
                isTfr ? ForecastFigure.Tfr : ForecastFigure.Births,
                figure.Value,
                interval?.Lower,
                interval?.Upper,
                figure.Flags.ToText()
            );
        }

        return rows;
    }
}
