using FertilityPipeline.Demography.Backtests;

namespace FertilityPipeline.Engine.Tables;

/// <summary>The columns with which every table of a backtest's scores ends.</summary>
internal static class ErrorColumns
{
    public static Field Era { get; } = Field.Text("era", "Five base years, such as 2010-2014, or all");

    public static Field[] Of(string figure, string benchmark) =>
        [
            Field.Cases,
            Field.Number("error_pct", $"Mean absolute error of {figure}", Field.Percent),
            Field.Number(
                "bias_pct",
                $"Mean error of {figure}; positive if the projections were too high",
                Field.Percent
            ),
            Field.Number("coverage", "Cases in which the interval held the outcome", "share"),
            Field.Number("ratio", $"The error over that of {benchmark}, on the same cases"),
        ];

    public static Cell[] Cells(this Errors errors) =>
        [errors.Cases, errors.Error, errors.Bias, errors.Coverage, errors.Ratio];
}
