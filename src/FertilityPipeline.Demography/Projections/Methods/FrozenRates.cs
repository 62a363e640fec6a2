using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The base year's rates last for good. It is the benchmark of all other methods.</summary>
internal sealed class FrozenRates() : ProjectionMethod(Key, "Rates freeze", Step.Orders)
{
    public const string Key = "freeze";

    public override string Definition =>
        "Each age keeps its rate of the base year. The other methods are scored against this one";

    public override PeriodForecast? Forecast(YearMeasures baseYear)
    {
        var year = baseYear.Data;
        var orders = baseYear.Country.OrdersAndAll.Where(order => year[order].Rates is not null);
        return year.All.Rates is null
            ? null
            : new PeriodForecast([.. orders], (_, order) => year[order].Rates!, year.FlagsOf);
    }

    public override CohortCompletion Complete(YearMeasures baseYear) =>
        new(past => CohortOutcome.ByOrder(baseYear.Country, order => Complete(baseYear.Data, past, order)));

    private static OrderOutcome Complete(YearData baseYear, CohortPast past, BirthOrder? order)
    {
        if (baseYear[order].Rates is not { } rates || !past.IsKnown(order))
        {
            return default;
        }

        var toCome = CohortHistory.Freeze(rates, past.Cohort, baseYear.Year);
        return past.Complete(order, Tally.Of(toCome), baseYear.FlagsOf(order), fromTable: false);
    }
}
