using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// The nowcast's TFRs of the years that follow a base year without a gap, for a forecast to start from.
/// </summary>
internal sealed class NowcastStart(List<NowcastFigure> years)
{
    /// <summary>From fewer months, a year's nowcast errs more than a forecast does.</summary>
    private const int FewestMonths = 3;

    private const Flag Doubtful = Flag.Implausible | Flag.Break;

    public Flag Flags => years.Aggregate(Flag.Nowcast, (flags, year) => flags | year.Figure.Flags);

    /// <summary>Null if there is none. An earlier base year has none, since later years must not reach it.</summary>
    public static NowcastStart? After(YearMeasures baseYear)
    {
        bool IsUsable(NowcastFigure tfr, int index) =>
            tfr.Year == baseYear.Data.Year + 1 + index
            && tfr is { Months: >= FewestMonths, Figure.Value: > 0 }
            && (tfr.Figure.Flags & Doubtful) == 0;
        var years = baseYear.Country.Nowcast.Where(figure => figure.IsTfr).TakeWhile(IsUsable).ToList();
        return years.Count > 0 ? new(years) : null;
    }

    /// <summary>Each of its years is scaled to its TFR, and all later years by as much as the last.</summary>
    public Func<int, IncidenceSchedule> Rates(Func<int, IncidenceSchedule> ratesAhead)
    {
        IncidenceSchedule Scaled(int ahead)
        {
            var known = Math.Min(ahead, years.Count);
            var factor = years[known - 1].Figure.Value!.Value / ratesAhead(known).Total;
            return new([.. ratesAhead(ahead).Values.ToArray().Select(rate => factor * rate)]);
        }

        return YearsAhead.Of(Scaled).Rates;
    }

    /// <summary>The TFR's horizon starts at its last year. Of single ages, monthly counts say nothing.</summary>
    public Func<int, int?, double?> Errors(Func<int, int?, double?> errorAt)
    {
        double? OfTfr(int ahead)
        {
            if (ahead <= years.Count)
            {
                return years[ahead - 1].Error;
            }

            return errorAt(ahead - years.Count, null) is { } later ? double.Hypot(later, years[^1].Error!.Value) : null;
        }

        return (ahead, age) => age is null ? OfTfr(ahead) : errorAt(ahead, age);
    }
}
