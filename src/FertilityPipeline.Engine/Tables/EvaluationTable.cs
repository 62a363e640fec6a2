using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Tables;

/// <summary>How near each period measure comes to the cohorts, by country and pooled.</summary>
internal static class EvaluationTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "evaluation",
            keys:
            [
                Field.Country,
                Field.Indicator,
                Field.Order,
                Field.Text(
                    "sample",
                    "The years that are scored: all, those of postponement, or those of extreme change"
                ),
                Field.Setting,
            ],
            others:
            [
                Field.Integer("years", "Years with a value"),
                Field.Integer("impossible", "Years in which a closed order passes one birth per woman"),
                Field.Number("volatility_pct", "Mean absolute change from one year to the next", Field.Percent),
                Field.Cases,
                Field.Integer("closer", "Years in which the measure is closer to the cohort than the TFR is"),
                Field.Number("gap_pct", "Mean absolute gap to the cohorts", Field.Percent),
                Field.Number("tfr_gap_pct", "The TFR's mean absolute gap in the same years", Field.Percent),
                Field.Bias,
                Field.Number("improvement", "The part of the TFR's gap that the measure removes", "share"),
                Field.Flags,
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
            Source = SampleScoreRows.Table,
            Merge = (rows, _) => Of(SampleScoreRows.Read(rows)),
        };

    private static Frame Of(List<SampleScore> countries)
    {
        var rows = new Frame(Schema);
        foreach (var sample in countries.Concat(Scores.Pooled(countries)))
        {
            var score = sample.Score;
            rows.Add(
                ReleaseTables.CountryOrPooled(sample.Country),
                sample.Indicator,
                sample.Order,
                sample.Sample,
                SettingLabel.Default,
                sample.Years,
                sample.Impossible,
                sample.VolatilityPercent,
                score.Years,
                score.YearsCloser,
                score.GapPercent,
                score.TfrGapPercent,
                score.BiasPercent,
                score.Improvement,
                sample.Flags.ToText()
            );
        }

        return rows;
    }
}
