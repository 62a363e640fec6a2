using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The prediction intervals of cohorts' totals. Only the births still to come are uncertain.</summary>
/// <param name="toCome">Those births, by the cohort's age in the base year.</param>
/// <param name="errorAt">The scale of their log error at that age; null if it is not known.</param>
internal sealed class CohortIntervals(Func<int, IncidenceSchedule> toCome, Func<int, double?> errorAt)
{
    /// <summary>Null for a cohort's other figures.</summary>
    public Interval? Of(FigureKey key, Figure figure, double level)
    {
        if (
            key is not { Indicator: "ccf" or "ccf40", Order: "all", BaseYear: { } baseYear }
            || figure.Value is not { } value
        )
        {
            return null;
        }

        var age = baseYear - key.Year;
        var births = toCome(age).TotalBefore(key.Indicator == "ccf" ? Ages.Oldest + 1 : Tally.CutAge);
        return births > 0 && LogErrors.Around(births, errorAt(age), level) is var (lower, upper)
            ? new Interval(value + (lower - births), value + (upper - births))
            : null;
    }
}
