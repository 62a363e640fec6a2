using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>The measures of a birth cohort, under any method.</summary>
internal static class CohortIndicators
{
    public static IReadOnlyList<CohortIndicator> All { get; } =
    [
        new(
            "ccf",
            "Completed fertility",
            "births per woman",
            Possible.Fertility,
            "Completed fertility; for a closed order, the share with at least that many births",
            "Kohler and Ortega 2002, §5.2",
            OrderScope.AllAndEach,
            (cohort, order) => cohort[order].Births
        ),
        new(
            "ccf40",
            "Births by 40",
            "births per woman",
            Possible.Fertility,
            "Births before the 40th birthday; for a closed order, the share with that birth by then",
            "Kohler and Ortega 2002, Result 11",
            OrderScope.AllAndEach,
            (cohort, order) => cohort[order].BirthsBefore40
        ),
        new(
            "mab",
            "Mean age at birth",
            "years",
            Possible.MothersAge,
            "Mean age at birth",
            "Kohler and Ortega 2002, Results 13 and 14",
            OrderScope.AllAndEach,
            (cohort, order) => cohort[order].MeanAge
        ),
        new(
            "ppr",
            "Progression ratio",
            "share",
            Possible.SummedShare,
            "Of the women ever at risk of this birth, those who have it",
            "Kohler and Ortega 2002, eq. 19",
            OrderScope.Closed,
            (cohort, order) => Share(cohort, order!.Value.Number, (had, has) => had > 0 ? has / had : null)
        ),
        new(
            "childless",
            "Childlessness",
            "share",
            Possible.SummedShare,
            "Women who end with no birth",
            "Kohler and Ortega 2002, Result 10",
            OrderScope.All,
            (cohort, _) => Share(cohort, 1, (had, has) => had - has)
        ),
        new(
            "parity_share",
            "Family size",
            "share",
            Possible.SummedShare,
            "Women whose last birth has this order; with childless, these sum to 1",
            "Kohler and Ortega 2002, Result 10",
            OrderScope.FamilySizes,
            (cohort, size) =>
                size!.Value.IsOpen
                    ? Share(cohort, size.Value.Number, (_, has) => has)
                    : Share(cohort, size.Value.Number + 1, (had, has) => had - has)
        ),
    ];

    /// <summary>
    /// A share, from those of the women with at least order − 1 and at least order births. Sums of incidence rates can
    /// take it out of range.
    /// </summary>
    private static Figure? Share(CohortOutcome cohort, int order, Func<double, double, double?> share)
    {
        if (cohort.WithAtLeast(order - 1) is not { } had || cohort.WithAtLeast(order) is not { } has)
        {
            return null;
        }

        var figure = Figure.Of(had, has, share);
        return figure.Value is < -Figure.Rounding or > 1 + Figure.Rounding ? figure.With(Flag.ImpossibleValue) : figure;
    }
}
