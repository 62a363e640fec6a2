using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>The measures that are read from a year's fertility table, observed or adjusted.</summary>
internal static class TableIndicators
{
    private const Step Observed = Step.Orders | Step.Intensities | Step.Table;

    public static IReadOnlyList<BirthIndicator> All { get; } =
    [
        new(
            "patfr",
            "PATFR",
            "births per woman",
            Possible.Fertility,
            "The total of the observed table",
            "Ortega and Kohler 2002, eq. 9",
            OrderScope.AllAndEach,
            Needs.Intensities,
            Observed,
            (year, order) => year.OfObservedTable(order, (table, one) => table.TotalBirths(one))
        ),
        .. Twins(
            "ppr_adjusted",
            "ppr",
            "Progression ratio",
            "share",
            Possible.Share,
            "Of the women ever at risk of this birth, those who have it",
            "Ortega and Kohler 2002, §4",
            OrderScope.Closed,
            (table, order) => table.ProgressionRatio(order!.Value)
        ),
        .. Twins(
            "childless",
            "childless_observed",
            "Childlessness",
            "share",
            Possible.Childless,
            "Women who end with no birth",
            "Kohler and Ortega 2002, Result 10",
            OrderScope.All,
            (table, _) => table.FinalShare(default),
            dependsOn: new BirthOrder(1)
        ),
        .. Twins(
            "table_mab",
            "table_mab_observed",
            "Table’s mean age",
            "years",
            Possible.MothersAge,
            "Mean age at birth",
            "Kohler and Ortega 2002, Results 13 and 14",
            OrderScope.AllAndEach,
            (table, order) => table.MeanAge(order)
        ),
        .. Twins(
            "birth_interval",
            "birth_interval_observed",
            "Birth interval",
            "years",
            Possible.Interval,
            "Mean time from the previous birth to this one",
            "Ortega and Kohler 2002, eq. 10",
            OrderScope.ClosedFromSecond,
            (table, order) => table.BirthInterval(order!.Value)
        ),
        .. Twins(
            "waiting_time",
            "waiting_time_observed",
            "Waiting time",
            "years",
            Possible.WaitingTime,
            "Time between the 15th and 50th birthdays at risk of this birth",
            "Ortega and Kohler 2002, Table 6",
            OrderScope.Each,
            (table, order) => table.WaitingTime(order!.Value.AtRisk, Ages.FirstRequired, Ages.LastRequired + 1)
        ),
        .. Twins(
            "mean_birth_order",
            "mean_birth_order_observed",
            "Mean birth order",
            "order",
            Possible.MeanOrder,
            "Mean order of the births; the open order counts as its lowest",
            "Ortega and Kohler 2002, §4",
            OrderScope.All,
            (table, _) => table.MeanBirthOrder()
        ),
    ];

    private static BirthIndicator[] Twins(
        string adjustedName,
        string observedName,
        string label,
        string unit,
        Possible range,
        string definition,
        string citation,
        OrderScope scope,
        Func<FertilityTable, BirthOrder?, double?> measure,
        BirthOrder? dependsOn = null
    ) =>
        [
            new(
                adjustedName,
                $"{label}, adjusted",
                unit,
                range,
                $"{definition}, in the adjusted table",
                citation,
                scope,
                Needs.Intensities,
                Observed | Step.Tempo,
                (year, order) => year.OfAdjustedTable(dependsOn ?? order, measure)
            ),
            new(
                observedName,
                $"{label}, observed",
                unit,
                range,
                $"{definition}, in the observed table",
                citation,
                scope,
                Needs.Intensities,
                Observed,
                (year, order) => year.OfObservedTable(order, measure)
            ),
        ];
}
