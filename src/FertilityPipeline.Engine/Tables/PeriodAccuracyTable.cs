using FertilityPipeline.Demography.Backtests;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each method's errors for the TFR and the births of later years, in a backtest.</summary>
internal static class PeriodAccuracyTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "period_accuracy",
            keys:
            [
                Field.Method,
                Field.Indicator,
                Field.Integer("horizon", "Years after the base year", "years"),
                ErrorColumns.Era,
                Field.Country,
                Field.Setting,
            ],
            others: ErrorColumns.Of("the year's TFR or births", "the base year's value")
        );

    public static Frame Of(IEnumerable<PeriodAccuracy> scores)
    {
        var rows = new Frame(Schema);
        foreach (var (method, indicator, horizon, era, country, setting, errors) in scores)
        {
            rows.Add([
                method,
                indicator,
                horizon,
                era,
                ReleaseTables.CountryOrPooled(country),
                setting,
                .. errors.Cells(),
            ]);
        }

        return rows.Sorted();
    }
}
