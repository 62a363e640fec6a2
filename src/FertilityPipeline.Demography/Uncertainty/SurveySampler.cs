using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using MathNet.Numerics.Distributions;

namespace FertilityPipeline.Demography.Uncertainty;

/// <summary>
/// The sampling error of birth histories, from what was worked out while their women were still known.
/// </summary>
internal sealed class SurveySampler(CountryObservations observations, IAnalysisOptions options)
{
    private readonly HashSet<int> _years = [.. observations.LifeCourse.HistoryYears.Select(year => year.Year)];

    private readonly ILookup<(int Draw, int Year), SurveyDraw> _draws = observations.LifeCourse.Draws.ToLookup(draw =>
        (draw.Draw, draw.Year)
    );

    public bool IsFromHistories(int year) => _years.Contains(year);

    /// <summary>False for the last good observations of a country, if they were read for fewer draws.</summary>
    public bool HasDraws(int year, int draws) => _draws.Contains((draws - 1, year));

    /// <summary>The years from histories, pooled and prepared as the observed ones were.</summary>
    public Dictionary<int, YearData> Draw(int draw)
    {
        if (!_years.Any(year => _draws.Contains((draw, year))))
        {
            return [];
        }

        // Most years of a survey see too few ages for any rate, and are not drawn.
        bool IsKept(int year) => !IsFromHistories(year) || _draws.Contains((draw, year));
        var samples = observations.LifeCourse.Events.FindAll(events => events.IsSample);
        var redrawn = observations with
        {
            Schedules =
            [
                .. observations
                    .Schedules.Where(schedule => IsKept(schedule.Year))
                    .Select(schedule => Redrawn(schedule, [.. _draws[(draw, schedule.Year)]])),
            ],
            LifeCourse = new(samples, [], observations.LifeCourse.HistoryYears.FindAll(year => IsKept(year.Year))),
        };
        return new CountryPreparation(redrawn, options)
            .Years.Where(year => IsFromHistories(year.Year))
            .ToDictionary(year => year.Year);
    }

    /// <summary>Of the TFR of the last 36 months: normal, about the figure, and cut at 0.</summary>
    public IEnumerable<SamplingInterval> RecentIntervals(CountryData country)
    {
        var reach = Normal.InvCDF(0, 1, (1 + options.IntervalLevel) / 2);
        return from error in observations.LifeCourse.Events
            where error is { Event: ObservedEvents.RecentBirths, Quantity: EventQuantity.StandardError }
            from recent in country.LifeCourse[error.Year]
            where recent is { Declared: Indicators.DurationIndicators.RecentTfr, Figure.Value: not null }
            let tfr = recent.Figure.Value!.Value
            let margin = reach * error.Values[0]
            select new SamplingInterval(recent.Key, new Interval(Math.Max(0, tfr - margin), tfr + margin), Draws: 0);
    }

    private static ObservedSchedule Redrawn(ObservedSchedule schedule, SurveyDraw[] parities)
    {
        if (parities.Length == 0 || schedule.Quantity is not (Quantity.Births or Quantity.Exposure))
        {
            return schedule;
        }

        var own = Array.FindAll(parities, draw => schedule.Order is not { } order || draw.Parity == order.Number - 1);
        double At(int age) =>
            own.Sum(draw => (schedule.Quantity == Quantity.Births ? draw.Births : draw.Exposure)[age]);
        return schedule with { Values = [.. schedule.Values.Select((value, age) => value > 0 ? At(age) : value)] };
    }
}
