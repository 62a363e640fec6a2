using FertilityPipeline.Demography.Backtests;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each method's errors in a backtest.</summary>
internal static class AccuracyTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "accuracy",
            keys: [Field.Method, Field.AgeInBaseYear, Field.Country, Field.Setting],
            others:
            [
                Field.Cases,
                Field.Number("error_pct", "Mean absolute error of the births by age 40", Field.Percent),
                Field.Bias,
                Field.Number("coverage", "Cases in which the interval held the outcome", "share"),
                Field.Number("ratio", "The error over that of the method freeze, on the same cases"),
            ]
        );

    public static Frame Of(IEnumerable<Accuracy> scores)
    {
        var rows = new Frame(Schema);
        foreach (var score in scores)
        {
            rows.Add(
                score.Method,
                score.Age,
                score.Country ?? ReleaseTables.AllCountries,
                score.Setting,
                score.Cases,
                score.Error,
                score.Bias,
                score.Coverage,
                score.Ratio
            );
        }

        return rows.Sorted();
    }
}
