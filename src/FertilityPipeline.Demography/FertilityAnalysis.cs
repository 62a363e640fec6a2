using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography;

/// <summary>
/// Every figure of one population under one set of options: the same code that the command runs. The tempo adjustment
/// is solved when a figure first needs it, so an instance must not be shared between threads.
/// </summary>
public sealed partial class FertilityAnalysis
{
    /// <summary>
    /// Prepares the population: splits its age groups, derives rates and intensities, and rebuilds its parities if need
    /// be.
    /// </summary>
    /// <param name="population">Its counts or rates.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentNullException"><paramref name="population"/> is null.</exception>
    /// <exception cref="ArgumentException">
    /// The population cannot be right: its rates are in another unit, or it has births with no women.
    /// </exception>
    public FertilityAnalysis(Population population, AnalysisOptions? options = null)
        : this(PrepareOrRefuse(population, options ??= new()), options) { }

    private FertilityAnalysis((CountryData Country, List<QualityNote> Notes) prepared, AnalysisOptions options)
        : this(prepared.Country, options)
    {
        var warnings = prepared.Notes.Where(note => note.Severity != Severity.Info);
        Warnings =
        [
            .. warnings.Select(note => note.Year is null ? note.Message : Invariant($"{note.Year}: {note.Message}")),
        ];
    }

    /// <summary>The calendar years that have births or rates, in order.</summary>
    public IReadOnlyList<int> Years => [.. Country.Years.Select(year => year.Year)];

    /// <summary>What preparation found that needs a look, such as a likely break in the series.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>A figure of one calendar year.</summary>
    /// <param name="indicator">A name from the <c>period</c> table, such as <c>tfr</c> or <c>pf</c>.</param>
    /// <param name="year">The calendar year.</param>
    /// <param name="order">Null for all orders together. The population's highest order is an open one.</param>
    /// <returns>
    /// No value, with the flag <c>missing_data</c>, if the data do not support that indicator, year or order.
    /// </returns>
    /// <exception cref="ArgumentException">There is no such indicator, or it never has that order.</exception>
    public Estimate Period(string indicator, int year, BirthOrder? order = null)
    {
        var figures = new PeriodFigures(Country, [Declared(indicator, order, Catalogue.Period)]);
        var (found, label) = (Estimate.Unsupported, OrderLabel.Of(order));
        foreach (var measures in Among([year]))
        {
            figures.Of(measures, (key, figure) => found = key.Order == label ? new Estimate(figure) : found);
        }

        return found;
    }

    /// <summary>A figure of a birth cohort, as it was observed.</summary>
    /// <param name="indicator">A name from the <c>cohort</c> table, such as <c>ccf</c> or <c>childless</c>.</param>
    /// <param name="cohort">The women's year of birth.</param>
    /// <param name="order">Null for all orders together. The population's highest order is an open one.</param>
    /// <returns>
    /// No value, with the flag <c>missing_data</c>, unless the cohort was seen from 15 to 49 (for <c>ccf40</c>, to 40).
    /// </returns>
    /// <exception cref="ArgumentException">There is no such indicator, or it never has that order.</exception>
    public Estimate Cohort(string indicator, int cohort, BirthOrder? order = null)
    {
        var figures = new CohortFigures(Country, [Declared(indicator, order, Catalogue.Cohort)]);
        var (found, wanted) = (Estimate.Unsupported, (cohort, OrderLabel.Of(order)));
        figures.Observed((key, figure) => found = (key.Year, key.Order) == wanted ? new Estimate(figure) : found);
        return found;
    }

    /// <summary>A figure of a cohort that has not finished, with its remaining births projected.</summary>
    /// <param name="indicator">A name from the <c>cohort</c> table, such as <c>ccf</c> or <c>childless</c>.</param>
    /// <param name="cohort">The women's year of birth. They must be aged 15 to 49 in the base year.</param>
    /// <param name="order">Null for all orders together. The population's highest order is an open one.</param>
    /// <param name="method">Such as <c>best</c>, <c>stops</c>, <c>continues</c> or <c>freeze</c>.</param>
    /// <param name="baseYear">
    /// The year that the projection starts from; null for the last. The tempo adjustment rests on all years either way.
    /// </param>
    /// <returns>
    /// No value, with the flag <c>missing_data</c>, if the base year does not support that method, cohort or order.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// There is no such indicator or method, or the indicator never has that order.
    /// </exception>
    public Estimate ProjectCohort(
        string indicator,
        int cohort,
        BirthOrder? order = null,
        string method = "best",
        int? baseYear = null
    )
    {
        var figures = new CohortFigures(Country, [Declared(indicator, order, Catalogue.Cohort)]);
        var chosen = Method(method);
        var (found, wanted) = (Estimate.Unsupported, (cohort, OrderLabel.Of(order)));
        if (BaseYear(baseYear) is { } start)
        {
            figures.Projected(start, [chosen], Options.IntervalLevel, (key, figure, interval) =>
                found = (key.Year, key.Order) == wanted ? new Estimate(figure, interval) : found
            );
        }

        return found;
    }

    /// <summary>The TFR of a year to come, in births per woman.</summary>
    /// <param name="year">From 1 to 100 years after the base year.</param>
    /// <param name="order">Null for all orders together. The population's highest order is an open one.</param>
    /// <param name="method">Such as <c>best</c>, <c>stops</c>, <c>continues</c> or <c>freeze</c>.</param>
    /// <param name="baseYear">
    /// The year that the projection starts from; null for the last. The tempo adjustment rests on all years either way.
    /// </param>
    /// <returns>
    /// No value, with the flag <c>missing_data</c>, if the base year does not support that method or order.
    /// </returns>
    /// <exception cref="ArgumentException">There is no such method.</exception>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="year"/> is not after the base year, or too far after it.
    /// </exception>
    public Estimate ProjectTfr(int year, BirthOrder? order = null, string method = "best", int? baseYear = null)
    {
        var chosen = Method(method);
        if (BaseYear(baseYear) is not { } start)
        {
            return Estimate.Unsupported;
        }

        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(year, start.Data.Year);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(year, start.Data.Year + PeriodForecast.LongestHorizon);
        if (chosen.Forecast(start) is not { } forecast)
        {
            return Estimate.Unsupported;
        }

        var figures = ForecastFigure.Of(forecast, start.Data.Year, year, women: null);
        var totals = figures.Where(figure => figure.Indicator == ForecastFigure.Tfr && figure.Order == order);
        return totals
            .Select(total => new Estimate(
                total.Figure,
                total.IntervalUnder(forecast, start.Data.Year, Options.IntervalLevel)
            ))
            .FirstOrDefault(Estimate.Unsupported);
    }

    private static (CountryData, List<QualityNote>) PrepareOrRefuse(Population population, AnalysisOptions options)
    {
        ArgumentNullException.ThrowIfNull(population);
        try
        {
            return Prepare(population.Observations, options);
        }
        catch (BadCountryException fault)
        {
            throw new ArgumentException(fault.Message, nameof(population), fault);
        }
    }

    private static string Declared(string indicator, BirthOrder? order, IEnumerable<Indicator> table)
    {
        var declared = table.FirstOrDefault(known => known.Name == indicator)
            ?? throw new ArgumentException(
                $"There is no indicator '{indicator}' here. "
                    + $"There are: {string.Join(", ", table.Select(known => known.Name))}.",
                nameof(indicator)
            );

        // Whether a population has the order is a matter of its data. Whether any could is not.
        var counts = Enumerable.Range(1, GivenTables.HighestOrder);
        return counts.SelectMany(declared.OrdersAmong).Contains(order)
            ? indicator
            : throw new ArgumentException(
                $"'{indicator}' has no order '{OrderLabel.Of(order)}'. With five birth orders, it has: "
                    + $"{string.Join(", ", declared.OrdersAmong(5).Select(OrderLabel.Of))}.",
                nameof(order)
            );
    }

    private YearMeasures? BaseYear(int? year) =>
        year is { } chosen ? Among([chosen]).FirstOrDefault() : AllYears.LastOrDefault();
}
