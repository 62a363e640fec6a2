namespace FertilityPipeline.Engine;

/// <summary>One method's period rates, by the years since the base year and by order. A null order is all together.</summary>
internal sealed record PeriodForecast(string Method, IReadOnlyList<BirthOrder?> Orders, Func<int, BirthOrder?, IncidenceSchedule> RatesAhead, Func<BirthOrder?, Flag> FlagsOf)
{
    /// <summary>The methods that the base year supports.</summary>
    public static IEnumerable<PeriodForecast> All(CountryData country, YearMeasures baseYear, Settings settings)
    {
        var data = baseYear.Data;
        if (data.All.Rates is { } latest)
        {
            yield return new(CohortMethods.Freeze, [.. country.OrdersAndAll.Where(order => data[order].Rates is not null)], (_, order) => data[order].Rates!, data.FlagsOf);

            var first = data.Year - RateExtrapolation.Years + 1;
            if (Enumerable.Range(first, RateExtrapolation.Years).All(year => data.Series.Find(year, Needs.Rates) is not null))
            {
                var trend = new RateExtrapolation(country.RatesByYear(null)[first], latest, data.Year);
                yield return new(CohortMethods.Extrapolate, [null], (years, _) => trend.RatesIn(data.Year + years), _ => country.FlagsOf(null, first, data.Year));
            }
        }

        if (baseYear.Best is { } best)
        {
            yield return Of(CohortMethods.Best, best.HasOrders ? [.. country.OrdersAndAll] : [null], best.Projection, _ => best.Flags);
        }

        if (BestForecast.JumpOffOf(data) is not { } start)
        {
            yield break;
        }

        foreach (var method in settings.ScenarioNames.Append(CohortMethods.Stops).Append(CohortMethods.Continues))
        {
            var scenario = baseYear.Scenario(parity => method switch
            {
                CohortMethods.Stops => default,
                CohortMethods.Continues => baseYear.PaceOf(parity),
                _ => settings.PaceOf(method, parity),
            });
            var flags = CohortProjection.OfSyntheticCohort(scenario).IsImplausible ? Flag.ImplausibleScenario : Flag.None;
            yield return Of(method, [.. country.OrdersAndAll], new ScenarioProjection(start, scenario), order => flags | baseYear.TableFlags(order));
        }
    }

    private static PeriodForecast Of(string method, IReadOnlyList<BirthOrder?> orders, PeriodProjection projection, Func<BirthOrder?, Flag> flagsOf) =>
        new(method, orders, (years, order) => projection.RatesAhead(years, order?.AtRisk), flagsOf);
}
