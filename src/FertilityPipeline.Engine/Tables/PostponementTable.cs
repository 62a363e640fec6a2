using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Tables;

/// <summary>What each cohort postponed and made up, against a reference cohort.</summary>
internal static class PostponementTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "postponement",
            keys: [Field.Country, Field.Cohort, Field.Order, Field.Setting],
            others:
            [
                Field.Integer("reference_cohort", "The cohort that the others are set beside"),
                Field.Number(
                    "postponement",
                    "The births by which the cohort lags the reference on its 30th birthday",
                    Field.PerWoman
                ),
                Field.Number(
                    "recuperation40",
                    "The births that it gains on the reference from 30 to 40",
                    Field.PerWoman
                ),
                Field.Number("recuperation", "The births that it gains on the reference from 30 on", Field.PerWoman),
                Field.Number("recuperated_share", "The part of the postponed births that was made up", "share"),
                Field.Flags,
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
        };

    public static Frame Of(string country, IEnumerable<LaggingCohort> cohorts)
    {
        var rows = new Frame(Schema);
        foreach (var each in cohorts)
        {
            rows.Add(
                country,
                each.Cohort,
                OrderLabel.Of(each.Order),
                SettingLabel.Default,
                each.Reference,
                each.Lag.Postponement,
                each.RecuperationBy40,
                each.Recuperation,
                each.RecuperatedShare,
                each.Flags.ToText()
            );
        }

        return rows;
    }
}
