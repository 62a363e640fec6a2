namespace FertilityPipeline.Engine;

/// <summary>Each method's outcome for the cohorts of one country.</summary>
internal static class CohortCompletion
{
    /// <summary>The cohorts that were seen from 15 until 40 at least.</summary>
    public static IEnumerable<(int Cohort, CohortOutcome Outcome)> Observed(CountryData country)
    {
        foreach (var cohort in country.Years.Where(year => !year.IsEmpty).Select(year => year.Year - Ages.FirstRequired))
        {
            yield return (cohort, ForOrders(country, order =>
            {
                var history = CohortHistory.Observe(country.RatesSeeing(cohort, order), cohort);
                var seen = Tally.Of(history.Rates);
                Flag FlagsUntil(int age) => country.FlagsOf(order, cohort + Ages.FirstRequired, cohort + age) & ~Flag.UnseenAges;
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
        var completions = methods.Select(method => (Method: method, Complete: Completion(country, baseYear, method, settings))).Where(each => each.Complete is not null).ToList();
        for (var cohort = data.Year - Ages.LastRequired; completions.Count > 0 && cohort <= data.Year - Ages.FirstRequired; cohort++)
        {
            var past = new CohortPast(country, cohort, data);
            foreach (var (method, complete) in completions)
            {
                yield return (cohort, method, complete!(past));
            }
        }
    }

    /// <summary>Null where the base year does not support the method.</summary>
    public static Func<CohortPast, CohortOutcome>? Completion(CountryData country, YearMeasures baseYear, string method, Settings settings)
    {
        var data = baseYear.Data;
        Func<CohortPast, CohortOutcome> Scenario(Func<int, Pace> paceOf) => Postponed(country, baseYear.Scenario(paceOf), baseYear.Convention, baseYear.TableFlags);
        return method switch
        {
            CohortMethods.Freeze => past => Frozen(country, data, past),
            CohortMethods.Best => BestForecast.Completion(country, baseYear),
            CohortMethods.Extrapolate => Extrapolated(country, data),
            CohortMethods.Recuperation => RecuperationModel.Fit(country.RatesByYear(null), data.Year) is { } model
                ? OfAllOrders(country, data, model.ToCome, fromYear: data.Year + Ages.FirstRequired - Ages.LastRequired - 1)
                : null,
            _ when !data.Has(Needs.Intensities | Needs.ParityExposures, null) => null,
            CohortMethods.StopsSobotka => Simplified(country, baseYear),
            CohortMethods.Stops => Scenario(_ => default),
            CohortMethods.Continues => Scenario(baseYear.PaceOf),
            _ => Scenario(parity => settings.PaceOf(method, parity)),
        };
    }

    private static CohortOutcome Frozen(CountryData country, YearData baseYear, CohortPast past) => ForOrders(country, order =>
        baseYear[order].Rates is { } rates && (past.IsSeen(order) || past.Parities is not null)
            ? past.Complete(order, Tally.Of(CohortHistory.Freeze(rates, baseYear.Year - past.Age, baseYear.Year)), baseYear.FlagsOf(order), fromTable: false)
            : default);

    private static Func<CohortPast, CohortOutcome>? Extrapolated(CountryData country, YearData baseYear)
    {
        var first = baseYear.Year - RateExtrapolation.Years + 1;
        return Enumerable.Range(first, RateExtrapolation.Years).All(year => baseYear.Series.Find(year, Needs.Rates) is not null)
            ? OfAllOrders(country, baseYear, new RateExtrapolation(country.RatesByYear(null)[first], baseYear.All.Rates!, baseYear.Year).ToCome, first)
            : null;
    }

    /// <summary>For methods that would carry each order forward on its own, and so could give more second births than first ones.</summary>
    private static Func<CohortPast, CohortOutcome> OfAllOrders(CountryData country, YearData baseYear, Func<int, IncidenceSchedule> toCome, int fromYear)
    {
        var flags = country.FlagsOf(null, fromYear, baseYear.Year);
        var noOrders = new OrderOutcome[country.OrderCount];
        return past => new CohortOutcome(
            past.IsSeen(null) || past.Parities is not null ? past.Complete(null, Tally.Of(toCome(baseYear.Year - past.Age)), flags, fromTable: false) : default, noOrders);
    }

    /// <summary>Sobotka 2004, §4.9.2: from the last parity distribution, at the last intensities that he can adjust, those of the year before.</summary>
    private static Func<CohortPast, CohortOutcome>? Simplified(CountryData country, YearMeasures baseYear)
    {
        if (baseYear.Data.Year != country.ParityYears[^1] || country.Among([baseYear.Data.Year - 1]).FirstOrDefault() is not { } before || !before.Has(Needs.Intensities, null))
        {
            return null;
        }

        var adjusted = new RivalMeasures(before, baseYear.Convention);
        var complete = Postponed(country, [.. adjusted.Simplified.Select(parity => new Postponement(parity.Intensities, 0, default))], baseYear.Convention, adjusted.SimplifiedFlags);
        return (adjusted.SimplifiedFlags(null) & RivalMeasures.Unadjusted) == 0 ? complete : past => Missing(country, past, adjusted.SimplifiedFlags(null));
    }

    private static Func<CohortPast, CohortOutcome> Postponed(CountryData country, Postponement[] futures, TableConvention convention, Func<BirthOrder?, Flag> flagsOf) => past =>
    {
        if (past.Parities is null)
        {
            return Missing(country, past, Flag.MissingData);
        }

        var projection = CohortProjection.OfCohort(futures, past.Age + 0.5, past.Parities, convention);
        var flags = projection.IsImplausible ? Flag.ImplausibleScenario : Flag.None;
        return ForOrders(country, order => past.Complete(order, Tally.Of(projection.Table, order), flags | flagsOf(order), fromTable: true));
    };

    private static CohortOutcome Missing(CountryData country, CohortPast past, Flag why) => ForOrders(country, order => past.Incomplete(order, why));

    private static CohortOutcome ForOrders(CountryData country, Func<BirthOrder?, OrderOutcome> outcome) =>
        new(outcome(null), [.. country.Orders.Select(order => outcome(order))]);
}
