namespace FertilityPipeline.Engine;

/// <summary>Each method's outcome for the cohorts of one country.</summary>
internal static class CohortCompletion
{
    /// <summary>The cohorts that were seen from 15 until 40 at least.</summary>
    public static IEnumerable<(int Cohort, CohortOutcome Outcome)> Observed(CountryData country)
    {
        foreach (var cohort in country.Years.Select(year => year.Year - Ages.FirstRequired))
        {
            yield return (cohort, ForOrders(country, order =>
            {
                var history = CohortHistory.Observe(country.RatesByYear(order), cohort);
                var seen = Tally.Of(history.Rates);
                Flag FlagsUntil(int age) => country.FlagsOf(order, cohort + Ages.FirstRequired, cohort + age);
                return new OrderOutcome(
                    history.IsComplete ? Figure.Of(seen.Births, FlagsUntil(Ages.LastRequired + 1)) : null,
                    history.IsSeenBefore(Tally.CutAge) ? Figure.Of(seen.Before40, FlagsUntil(Tally.CutAge)) : null,
                    history.IsComplete ? Figure.Of(seen.MeanAge, FlagsUntil(Ages.LastRequired + 1)) : null);
            }));
        }
    }

    /// <summary>The cohorts aged 15 to 49 in the base year, under each method that the year supports.</summary>
    public static IEnumerable<(int Cohort, string Method, CohortOutcome Outcome)> Projected(
        CountryData country, YearMeasures baseYear, IReadOnlyList<string> methods, Settings settings)
    {
        var data = baseYear.Data;
        var scenarios = methods
            .Where(method => method != CohortMethods.Freeze && data.Has(Needs.Intensities, null) && data.HasParityExposures)
            .Select(method => (Method: method, Futures: baseYear.Scenario(method switch
            {
                CohortMethods.Stops => _ => default,
                CohortMethods.Continues => baseYear.PaceOf,
                _ => parity => settings.PaceOf(method, parity),
            })))
            .ToList();
        for (var cohort = data.Year - Ages.LastRequired; cohort <= data.Year - Ages.FirstRequired; cohort++)
        {
            var past = new CohortPast(country, cohort, data);
            if (methods.Contains(CohortMethods.Freeze))
            {
                yield return (cohort, CohortMethods.Freeze, Frozen(country, data, past));
            }

            foreach (var (method, futures) in scenarios)
            {
                yield return (cohort, method, Postponed(country, baseYear, past, futures));
            }
        }
    }

    private static CohortOutcome Frozen(CountryData country, YearData baseYear, CohortPast past) => ForOrders(country, order =>
        baseYear[order].Rates is { } rates && (past.IsSeen(order) || past.Parities is not null)
            ? past.Complete(order, Tally.Of(CohortHistory.Freeze(rates, baseYear.Year - past.Age, baseYear.Year)), baseYear.FlagsOf(order), fromTable: false)
            : default);

    private static CohortOutcome Postponed(CountryData country, YearMeasures baseYear, CohortPast past, Postponement[] futures)
    {
        if (past.Parities is null)
        {
            var missing = Figure.Missing(Flag.MissingData);
            return ForOrders(country, _ => new OrderOutcome(missing, missing, missing));
        }

        var projection = CohortProjection.OfCohort(futures, past.Age + 0.5, past.Parities, baseYear.Convention);
        var flags = projection.IsImplausible ? Flag.ImplausibleScenario : Flag.None;
        return ForOrders(country, order => past.Complete(order, Tally.Of(projection.Table, order), flags | baseYear.TableFlags(order), fromTable: true));
    }

    private static CohortOutcome ForOrders(CountryData country, Func<BirthOrder?, OrderOutcome> outcome) =>
        new(outcome(null), [.. country.Orders.Select(order => outcome(order))]);
}
