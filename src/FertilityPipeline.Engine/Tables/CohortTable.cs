using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Tables;

/// <summary>The figures of birth cohorts, observed and completed by each method.</summary>
internal static class CohortTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "cohort",
            keys:
            [
                Field.Country,
                Field.Cohort,
                Field.Indicator,
                Field.Order,
                Field.Method,
                Field.BaseYear.OrNull,
                Field.Setting,
            ],
            others: [Field.Value, Field.Lower, Field.Upper, Field.Flags]
        )
        {
            InRun = InRun.WithCohorts,
            EstimateRows = EstimateRows,
        };

    public static void AddCohort(
        this Frame rows,
        string country,
        FigureKey key,
        Figure figure,
        Interval? interval = null
    ) =>
        rows.Add(
            country,
            key.Year,
            key.Indicator,
            key.Order,
            key.Method!,
            key.BaseYear,
            SettingLabel.Default,
            figure.Value,
            interval?.Lower,
            interval?.Upper,
            figure.Flags.ToText()
        );

    private static long EstimateRows(ReleaseCountry country, IReadOnlyCollection<string>? indicators)
    {
        const long Cohorts = Ages.LastRequired - Ages.FirstRequired + 1,
            MethodsByParity = 3,
            RowsOfAllOrders = 9;
        var outline = country.Observations;
        var baseYears = new Settings(country.Settings).BaseYearsOf(outline);
        var rowsByParity =
            MethodsByParity
            * Catalogue.Cohort.Named(indicators).Sum(indicator => indicator.OrdersAmong(outline.Orders).Count());
        return Cohorts
            * ((rowsByParity * baseYears.Intersect(outline.ParityYears).Count()) + (RowsOfAllOrders * baseYears.Count));
    }
}
