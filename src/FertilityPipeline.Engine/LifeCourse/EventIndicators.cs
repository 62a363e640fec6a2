namespace FertilityPipeline.Engine;

/// <summary>Bongaarts and Feeney's measures. Each is defined once, and named for each event.</summary>
internal static class EventIndicators
{
    private const string Paper = "Bongaarts and Feeney 2005";

    private static readonly Measure Total = new("events per person", "the sum of the rates of the second kind", "Table 2", year => Share(year.OfIncidence(year.Measures.Incidence?.Total)));
    private static readonly Measure MeanAge = new("years", "the mean age of the rates of the second kind", "Table 2", year => year.OfIncidence(year.Measures.Incidence?.MeanAge));
    private static readonly Measure Tempo = new("years a year", "r, the rise in that mean age", "note 3", year => year.OfTempo(year.Measures.Tempo));
    private static readonly Measure AdjustedTotal = new("events per person", "the sum over 1 − r", "Table 4", year => Share(year.OfTempo(year.Measures.AdjustedTotal?.Value)));
    private static readonly Measure Quantum = new("share", "the life table's share who have the event", "Table 5", year => year.OfTable(year.Measures.Intensities?.Quantum), IsOfTable: true);
    private static readonly Measure TableAge = new("years", "the life table's mean age", "Table 5", year => year.OfTable(year.Measures.Intensities?.MeanAge), IsOfTable: true);

    private static readonly Measure AdjustedQuantum = new(
        "share", "the table's share, from intensities over 1 − r", "Table 6", year => year.OfTempo(year.Measures.AdjustedIntensities?.Quantum), IsOfTable: true);

    private static readonly Measure AdjustedTableAge = new(
        "years", "the table's mean age, from intensities over 1 − r", "Table 6", year => year.OfTempo(year.Measures.AdjustedIntensities?.MeanAge), IsOfTable: true);

    public static IReadOnlyList<PeriodIndicator> All { get; } =
    [
        OfFirstBirths("tfr1_table", Quantum), OfFirstBirths("mab1_table", TableAge), OfFirstBirths("tfr1_table_star", AdjustedQuantum), OfFirstBirths("mab1_table_star", AdjustedTableAge),
        .. Family("tfmr", "mafm", (name, measure) => Declare(name, "First marriages", measure, Needs.FirstMarriages, kind => kind == ObservedEvents.FirstMarriage)),
        OfDeaths("e0", new("years", "life expectancy at birth", "eq. 9", year => FromBirth(year, year.OfTable(year.Measures.Intensities!.MeanAge)))),
        OfDeaths("e0_star", new("years", "life expectancy at birth, with the rates from age 30 over `tmr`", "note 5",
            year => FromBirth(year, year.OfIncidence(year.Measures.Distortion is { } tmr ? Mortality.AdjustedLifeExpectancy(year.Measures.Intensities!, tmr) : null)))),
        OfDeaths("e0_adult", new("years", "30 + life expectancy at 30", "Table 7", year => year.OfTable(Adult(year).Intensities!.MeanAge))),
        OfDeaths("e0_adult_star", new("years", "the same from the rates over `tmr`", "eq. 11", year => year.OfIncidence(Adult(year).AdjustedIntensities?.MeanAge))),
        OfDeaths("cal", new("years", "the sum of the cohorts' shares still alive, with no deaths under 30", "note 5", year => year.OfIncidence(year.Cohorts!.AverageLength))),
        OfDeaths("tmr", Total with { Definition = "deaths over the cohorts' sizes at age 30, summed over ages", Compute = year => year.OfIncidence(year.Measures.Incidence?.Total) }),
        OfDeaths("mad", MeanAge),
        OfDeaths("mad_change", Tempo),
        OfDeaths("tmr_star", AdjustedTotal with { Compute = year => year.OfTempo(year.Measures.AdjustedTotal?.Value) }),
        .. Family("ter", "mae", (name, measure) => Declare(
            name, $"Any other event, in rows named `{name}:EVENT`", measure, Needs.OtherEvents, kind => kind is not (ObservedEvents.Death or ObservedEvents.FirstMarriage))),
    ];

    private static Figure Share(Figure figure) => figure.With(figure.Value > 1 + 1e-9 ? Flag.ImpossibleValue : Flag.None);

    private static Figure FromBirth(EventYear year, Figure figure) => year.Measures.Intensities!.FirstAge == 0 ? figure : Figure.Missing(year.OwnFlags | Flag.MissingData);

    private static EventMeasures Adult(EventYear year) => year.Measures with { Intensities = year.Measures.Intensities!.From(Mortality.AdultAge) };

    private static PeriodIndicator[] Family(string total, string meanAge, Func<string, Measure, PeriodIndicator> declare) =>
    [
        declare(total, Total), declare(meanAge, MeanAge), declare($"{meanAge}_change", Tempo), declare($"{total}_star", AdjustedTotal),
        declare($"{total}_table", Quantum), declare($"{meanAge}_table", TableAge), declare($"{total}_table_star", AdjustedQuantum), declare($"{meanAge}_table_star", AdjustedTableAge),
    ];

    /// <summary>Their measures of the second kind are <c>tfr</c>, <c>mab</c> and <c>tfr_bf</c> of order 1.</summary>
    private static PeriodIndicator OfFirstBirths(string name, Measure measure) => new(
        name, measure.Unit, $"First births: {measure.Definition}", $"{Paper}, {measure.Place}", OrderScope.All, Needs.Intensities | Needs.RatesByOrder, Step.Orders | Step.Intensities,
        (year, _) => measure.Compute(EventYear.OfFirstBirths(year.Data)));

    private static PeriodIndicator OfDeaths(string name, Measure measure) => Declare(name, "Deaths", measure, Needs.Deaths, kind => kind == ObservedEvents.Death);

    private static PeriodIndicator Declare(string name, string subject, Measure measure, Needs needs, Func<string, bool> covers) => PeriodIndicator.From(
        name, measure.Unit, $"{subject}: {measure.Definition}", $"{Paper}, {measure.Place}", OrderScope.All, needs,
        data => data.Events.Where(series => covers(series.Key)).SelectMany(series => series.Value
            .Where(year => year.HasIntensities || !measure.IsOfTable)
            .Select(year => (new FigureKey(year.Year, needs == Needs.OtherEvents ? $"{name}:{series.Key}" : name, Figures.Label(null)), measure.Compute(year)))));

    private sealed record Measure(string Unit, string Definition, string Place, Func<EventYear, Figure> Compute, bool IsOfTable = false);
}
