using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>Lists the cohorts' figures of some indicators, always in the same order.</summary>
/// <param name="country">Gives the cohorts and the orders.</param>
/// <param name="indicators">Null for all.</param>
internal sealed class CohortFigures(CountryData country, IReadOnlyCollection<string>? indicators)
{
    private readonly (CohortIndicator Indicator, BirthOrder? Order, string Label)[] _wanted = Catalogue
        .Cohort.Named(indicators)
        .ByOrder(country.OrderCount);

    /// <summary>Of the cohorts that were seen from 15 until 40 at least.</summary>
    public void Observed(Action<FigureKey, Figure> take)
    {
        foreach (
            var cohort in country.Years.Where(year => !year.IsEmpty).Select(year => year.Year - Ages.FirstRequired)
        )
        {
            var outcome = CohortOutcome.ByOrder(country, order => Observe(cohort, order));
            foreach (var (indicator, order, label) in _wanted)
            {
                if (indicator.Of(outcome, order) is { } figure)
                {
                    take(new FigureKey(cohort, indicator.Name, label, ProjectionMethods.Observed), figure);
                }
            }
        }
    }

    /// <summary>Of the cohorts aged 15 to 49 in the base year, under each method that the year supports.</summary>
    /// <param name="baseYear">The last year that the methods see.</param>
    /// <param name="methods">In the order of their figures.</param>
    /// <param name="level">That of the intervals; null for none.</param>
    /// <param name="take">Receives each figure.</param>
    public void Projected(
        YearMeasures baseYear,
        IEnumerable<ProjectionMethod> methods,
        double? level,
        Action<FigureKey, Figure, Interval?> take
    )
    {
        var year = baseYear.Data.Year;
        var completions = (
            from method in methods
            let completion = method.Complete(baseYear)
            where completion is not null
            select (method.Name, Completion: completion)
        ).ToList();
        for (
            var cohort = year - Ages.LastRequired;
            completions.Count > 0 && cohort <= year - Ages.FirstRequired;
            cohort++
        )
        {
            var past = new CohortPast(country, cohort, baseYear.Data);
            foreach (var (method, completion) in completions)
            {
                var outcome = completion.Of(past);
                foreach (var (indicator, order, label) in _wanted)
                {
                    if (indicator.Of(outcome, order) is { } figure)
                    {
                        var key = new FigureKey(cohort, indicator.Name, label, method, year);
                        take(
                            key,
                            figure,
                            level is { } share ? completion.IntervalOf?.Invoke(key, figure, share) : null
                        );
                    }
                }
            }
        }
    }

    private OrderOutcome Observe(int cohort, BirthOrder? order)
    {
        var history = CohortHistory.Observe(country.RatesSeeing(cohort, order), cohort);
        var seen = Tally.Of(history.Rates);
        Flag FlagsUntil(int age) =>
            country.FlagsOf(order, cohort + Ages.FirstRequired, cohort + age) & ~Flag.UnseenAges;
        return new OrderOutcome(
            history.IsComplete ? Figure.Of(seen.Births, FlagsUntil(Ages.LastRequired + 1)) : null,
            history.IsSeenBefore(Tally.CutAge) ? Figure.Of(seen.Before40, FlagsUntil(Tally.CutAge)) : null,
            history.IsComplete ? Figure.Of(seen.MeanAge, FlagsUntil(Ages.LastRequired + 1)) : null
        );
    }
}
