namespace FertilityPipeline.Engine;

/// <summary>What a figure is of. <c>Year</c> is the birth year in the cohort table, which alone has a method and a base year.</summary>
internal readonly record struct FigureKey(int Year, string Indicator, string Order, string? Method = null, int? BaseYear = null);

/// <summary>Lists a country's figures, always in the same order. Runs and sweeps both get theirs here, and so agree.</summary>
internal sealed class Figures(CountryData country, IReadOnlyCollection<string>? indicators)
{
    private readonly (PeriodIndicator Indicator, BirthOrder? Order, string Label)[] _period = ByOrder(Catalogue.Period.Named(indicators).FindAll(one => one.OfLifeCourse is null), country);
    private readonly (CohortIndicator Indicator, BirthOrder? Order, string Label)[] _cohort = ByOrder(Catalogue.Cohort.Named(indicators), country);

    public static string Label(BirthOrder? order) => order?.ToString() ?? "all";

    public void OfPeriod(YearMeasures year, Action<FigureKey, Figure> take)
    {
        foreach (var (indicator, order, label) in _period)
        {
            if (year.Data.Has(indicator.Needs, order))
            {
                take(new FigureKey(year.Data.Year, indicator.Name, label), indicator.Compute(year, order));
            }
            else if (year.Data.IsTruncated)
            {
                take(new FigureKey(year.Data.Year, indicator.Name, label), Figure.Missing(year.Data.FlagsOf(order)));
            }
        }

        foreach (var (declared, key, figure) in country.LifeCourse[year.Data.Year])
        {
            if (indicators?.Contains(declared) ?? true)
            {
                take(key, figure);
            }
        }
    }

    public void OfObservedCohorts(Action<FigureKey, Figure> take)
    {
        foreach (var (cohort, outcome) in CohortCompletion.Observed(country))
        {
            OfCohort(cohort, CohortMethods.Observed, null, outcome, take);
        }
    }

    public void OfProjections(YearMeasures baseYear, IReadOnlyList<string> methods, Settings settings, Action<FigureKey, Figure> take)
    {
        foreach (var (cohort, method, outcome) in CohortCompletion.Projected(country, baseYear, methods, settings))
        {
            OfCohort(cohort, method, baseYear.Data.Year, outcome, take);
        }
    }

    private static (T, BirthOrder?, string)[] ByOrder<T>(List<T> indicators, CountryData country)
        where T : Indicator =>
        [.. indicators.SelectMany(indicator => indicator.OrdersAmong(country.OrderCount).Select(order => (indicator, order, Label(order))))];

    private void OfCohort(int cohort, string method, int? baseYear, CohortOutcome outcome, Action<FigureKey, Figure> take)
    {
        foreach (var (indicator, order, label) in _cohort)
        {
            if (indicator.Compute(outcome, order) is { } figure)
            {
                take(new FigureKey(cohort, indicator.Name, label, method, baseYear), figure);
            }
        }
    }
}
