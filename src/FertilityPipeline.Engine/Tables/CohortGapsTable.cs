using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each year's period totals beside the corresponding cohort.</summary>
internal static class CohortGapsTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "cohort_gaps",
            keys: [Field.Country, Field.Year, Field.Indicator, Field.Order, Field.Setting],
            others:
            [
                Field.Value,
                Field.Of(Catalogue.Period, "tfr"),
                Field.Integer("cohort", "The cohort that reaches the year's mean age at birth in that year").OrNull,
                Field.Of(Catalogue.Cohort, "ccf"),
                Field.Number("gap_pct", "The figure's gap to that cohort's completed fertility", Field.Percent),
                Field.Number("change_pct", "The figure's change on the year before", Field.Percent),
                Field.Number("mab1_change", "Yearly rise in the mean age at first birth", "years per year"),
                Field.Number(
                    "iqr1_change",
                    "Yearly rise in the interquartile range of the age at first birth",
                    "years per year"
                ),
                Field.Flags,
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
            IsLarge = true,
        };

    public static Frame Of(IEnumerable<CohortGap> gaps)
    {
        var rows = new Frame(Schema);
        foreach (var gap in gaps)
        {
            rows.Add(
                gap.Country,
                gap.Year,
                gap.Indicator,
                gap.Order,
                SettingLabel.Default,
                gap.Value,
                gap.Tfr,
                gap.Cohort,
                gap.Completed,
                gap.GapPercent,
                gap.ChangePercent,
                gap.MeanAgeChange,
                gap.RangeChange,
                gap.Flags.ToText()
            );
        }

        return rows;
    }
}
