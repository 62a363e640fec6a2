using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// A way to carry fertility on from a base year. Each is one class, and one entry in <see cref="ProjectionMethods"/>.
/// </summary>
/// <param name="name">In the <c>method</c> column.</param>
/// <param name="label">A few words for a chart.</param>
/// <param name="steps">Those whose settings can change its figures.</param>
internal abstract class ProjectionMethod(string name, string label, Step steps)
{
    public string Name => name;

    public string Label => label;

    /// <summary>What it assumes, for a reader who has no manual at hand.</summary>
    public abstract string Definition { get; }

    public Step Steps => steps;

    /// <summary>Whether it has nothing to say of a country without intensities.</summary>
    public virtual bool NeedsParities => steps.HasFlag(Step.Intensities);

    /// <summary>Whether a backtest scores the other methods also on the cases that this one cannot cover.</summary>
    public virtual bool NeedsLongSeries => false;

    /// <summary>Whether it completes cohorts from the last base year alone, unless more are asked for.</summary>
    public virtual bool IsForComparison => false;

    /// <summary>
    /// The rates of the years to come. Null if the base year does not support the method, or it completes cohorts
    /// alone.
    /// </summary>
    public abstract PeriodForecast? Forecast(YearMeasures baseYear);

    /// <summary>
    /// Null if the base year does not support the method. Unless a method knows better, its cohorts live through the
    /// forecast's rates of all orders.
    /// </summary>
    public virtual CohortCompletion? Complete(YearMeasures baseYear)
    {
        if (Forecast(baseYear) is not { } forecast)
        {
            return null;
        }

        var year = baseYear.Data.Year;
        IncidenceSchedule ToCome(int cohort) =>
            CohortHistory.ToCome(later => forecast.RatesAhead(later - year, null), cohort, year);
        return CohortCompletion.OfAllOrders(ToCome, forecast.FlagsOf(null));
    }
}
