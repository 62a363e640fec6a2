using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>What one method makes of each unfinished cohort, from one base year.</summary>
internal sealed record CohortCompletion(Func<CohortPast, CohortOutcome> Of)
{
    /// <summary>The prediction interval of a cohort's figure at a level, for a method that has any.</summary>
    public Func<FigureKey, Figure, double, Interval?>? IntervalOf { get; init; }

    /// <summary>
    /// For methods that would carry each order forward on its own, and so could give more second births than first
    /// ones.
    /// </summary>
    public static CohortCompletion OfAllOrders(Func<int, IncidenceSchedule> toCome, Flag flags) =>
        new(past =>
            CohortOutcome.OfAllOrders(
                past.IsKnown(null)
                    ? past.Complete(null, Tally.Of(toCome(past.Cohort)), flags, fromTable: false)
                    : default
            )
        );

    /// <summary>
    /// Each cohort goes on from its parities through a fertility table (Kohler and Ortega 2002, §5.2).
    /// </summary>
    public static CohortCompletion OfTables(
        YearMeasures baseYear,
        Postponement[] futures,
        Func<BirthOrder?, Flag> flagsOf
    ) =>
        new(past =>
        {
            if (past.Parities is null)
            {
                return Missing(baseYear.Country, Flag.MissingData).Of(past);
            }

            var projection = CohortProjection.OfCohort(futures, past.Age + 0.5, past.Parities, baseYear.Convention);
            var flags = projection.IsImplausible ? Flag.ImplausibleScenario : Flag.None;
            return CohortOutcome.ByOrder(baseYear.Country, order =>
                past.Complete(order, Tally.Of(projection.Table, order), flags | flagsOf(order), fromTable: true)
            );
        });

    /// <summary>Rows without values, for a method that has no future to give.</summary>
    public static CohortCompletion Missing(CountryData country, Flag why) =>
        new(past => CohortOutcome.ByOrder(country, order => past.Incomplete(order, why)));
}
