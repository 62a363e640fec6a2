using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>Bongaarts and Feeney's measures. Each is defined once, and named for each event.</summary>
internal static class EventIndicators
{
    private const string Paper = "Bongaarts and Feeney 2005";

    private static readonly EventMeasure Total = new(
        "total rate",
        "events per person",
        Possible.EventTotal,
        "the sum of the rates of the second kind",
        "Table 2",
        year => year.OfIncidence(year.Measures.Incidence?.Total).AtMostOne()
    );

    private static readonly EventMeasure MeanAge = new(
        "mean age",
        "years",
        Possible.AnyAge,
        "the mean age of the rates of the second kind",
        "Table 2",
        year => year.OfIncidence(year.Measures.Incidence?.MeanAge)
    );

    private static readonly EventMeasure Tempo = new(
        "rise in the mean age",
        "years a year",
        Possible.RiseInAge,
        "r, the rise in the mean age of the rates of the second kind",
        "note 3",
        year => year.OfTempo(year.Measures.Tempo)
    );

    private static readonly EventMeasure AdjustedTotal = new(
        "adjusted total rate",
        "events per person",
        Possible.AdjustedEventTotal,
        "the sum of the rates of the second kind, over 1 − r",
        "Table 4",
        year => year.OfTempo(year.Measures.AdjustedTotal?.Value).AtMostOne()
    );

    private static readonly EventMeasure Quantum = new(
        "table’s share",
        "share",
        Possible.Share,
        "the life table's share who have the event",
        "Table 5",
        year => year.OfTable(year.Measures.Intensities?.Quantum),
        IsOfTable: true
    );

    private static readonly EventMeasure TableAge = new(
        "table’s mean age",
        "years",
        Possible.AnyAge,
        "the life table's mean age",
        "Table 5",
        year => year.OfTable(year.Measures.Intensities?.MeanAge),
        IsOfTable: true
    );

    private static readonly EventMeasure AdjustedQuantum = new(
        "adjusted table’s share",
        "share",
        Possible.Share,
        "the table's share, from intensities over 1 − r",
        "Table 6",
        year => year.OfTempo(year.Measures.AdjustedIntensities?.Quantum),
        IsOfTable: true
    );

    private static readonly EventMeasure AdjustedTableAge = new(
        "adjusted table’s mean age",
        "years",
        Possible.AnyAge,
        "the table's mean age, from intensities over 1 − r",
        "Table 6",
        year => year.OfTempo(year.Measures.AdjustedIntensities?.MeanAge),
        IsOfTable: true
    );

    public static IReadOnlyList<PeriodIndicator> All { get; } =
    [
        OfFirstBirths("tfr1_table", Quantum),
        OfFirstBirths("mab1_table", TableAge),
        OfFirstBirths("tfr1_table_star", AdjustedQuantum),
        OfFirstBirths("mab1_table_star", AdjustedTableAge),
        .. Family("tfmr", "mafm", OfFirstMarriages),
        OfDeaths(
            "e0",
            new("life expectancy", "years", Possible.LifeExpectancy, "life expectancy at birth", "eq. 9", year =>
                FromBirth(year, year.OfTable(year.Measures.Intensities!.MeanAge))
            )
        ),
        OfDeaths(
            "e0_star",
            new(
                "adjusted life expectancy",
                "years",
                Possible.LifeExpectancy,
                "life expectancy at birth, with the rates from age 30 over tmr",
                "note 5",
                year => FromBirth(year, year.OfIncidence(AdjustedLifeExpectancy(year.Measures)))
            )
        ),
        OfDeaths(
            "e0_adult",
            new(
                "adults’ life expectancy",
                "years",
                Possible.AdultsAgeAtDeath,
                "30 + life expectancy at 30",
                "Table 7",
                year => year.OfTable(Adult(year).Intensities!.MeanAge)
            )
        ),
        OfDeaths(
            "e0_adult_star",
            new(
                "adults’ adjusted life expectancy",
                "years",
                Possible.AdultsAgeAtDeath,
                "30 + life expectancy at 30, from the rates over tmr",
                "eq. 11",
                year => year.OfIncidence(Adult(year).AdjustedIntensities?.MeanAge)
            )
        ),
        OfDeaths(
            "cal",
            new(
                "average length of life",
                "years",
                Possible.AdultsAgeAtDeath,
                "the sum of the cohorts' shares still alive, with no deaths under 30",
                "note 5",
                year => year.OfIncidence(year.Cohorts!.AverageLength)
            )
        ),
        // Everyone dies once, so a total of deaths above 1 is a tempo effect and no fault.
        OfDeaths(
            "tmr",
            Total with
            {
                Definition = "deaths over the cohorts' sizes at age 30, summed over ages",
                Compute = year => year.OfIncidence(year.Measures.Incidence?.Total),
            }
        ),
        OfDeaths("mad", MeanAge with { Range = Possible.AdultsAgeAtDeath }),
        OfDeaths("mad_change", Tempo),
        OfDeaths("tmr_star", AdjustedTotal with { Compute = year => year.OfTempo(year.Measures.AdjustedTotal?.Value) }),
        .. Family("ter", "mae", OfOtherEvents),
    ];

    private static double? AdjustedLifeExpectancy(EventMeasures deaths) =>
        deaths.Distortion is { } totalRate ? Mortality.AdjustedLifeExpectancy(deaths.Intensities!, totalRate) : null;

    private static Figure FromBirth(EventYear year, Figure figure) =>
        year.Measures.Intensities!.FirstAge == 0 ? figure : Figure.Missing(year.OwnFlags | Flag.MissingData);

    private static EventMeasures Adult(EventYear year) =>
        year.Measures with
        {
            Intensities = year.Measures.Intensities!.From(Mortality.AdultAge),
        };

    private static LifeCourseIndicator[] Family(
        string total,
        string meanAge,
        Func<string, EventMeasure, LifeCourseIndicator> declare
    ) =>
        [
            declare(total, Total),
            declare(meanAge, MeanAge),
            declare($"{meanAge}_change", Tempo),
            declare($"{total}_star", AdjustedTotal),
            declare($"{total}_table", Quantum),
            declare($"{meanAge}_table", TableAge),
            declare($"{total}_table_star", AdjustedQuantum),
            declare($"{meanAge}_table_star", AdjustedTableAge),
        ];

    /// <summary>Their measures of the second kind are <c>tfr</c>, <c>mab</c> and <c>tfr_bf</c> of order 1.</summary>
    private static BirthIndicator OfFirstBirths(string name, EventMeasure measure) =>
        new(
            name,
            $"First births: {measure.Label}",
            measure.Unit,
            InYoungAdults(measure).Range,
            $"First births: {measure.Definition}",
            $"{Paper}, {measure.Place}",
            OrderScope.All,
            Needs.Intensities | Needs.RatesByOrder,
            Step.Orders | Step.Intensities,
            (year, _) => measure.Compute(EventYear.OfFirstBirths(year.Data))
        );

    private static EventMeasure InYoungAdults(EventMeasure measure) =>
        measure.Range == Possible.AnyAge ? measure with { Range = Possible.MothersAge } : measure;

    private static LifeCourseIndicator OfDeaths(string name, EventMeasure measure) =>
        Declare(name, "Deaths", measure, Needs.Deaths, kind => kind == ObservedEvents.Death ? name : null);

    private static LifeCourseIndicator OfFirstMarriages(string name, EventMeasure measure) =>
        Declare(name, "First marriages", InYoungAdults(measure), Needs.FirstMarriages, kind =>
            kind == ObservedEvents.FirstMarriage ? name : null
        );

    private static LifeCourseIndicator OfOtherEvents(string name, EventMeasure measure)
    {
        string? RowName(string kind) =>
            kind is ObservedEvents.Death or ObservedEvents.FirstMarriage ? null : $"{name}:{kind}";
        return Declare(name, "Event", measure, Needs.OtherEvents, RowName) with
        {
            Definition = $"Any other event, in rows named {name}:EVENT: {measure.Definition}",
        };
    }

    /// <summary>
    /// <paramref name="rowNameOf"/> gives the name of an event's rows, or null if the indicator is not about that
    /// event.
    /// </summary>
    private static LifeCourseIndicator Declare(
        string name,
        string subject,
        EventMeasure measure,
        Needs needs,
        Func<string, string?> rowNameOf
    ) =>
        new(
            name,
            $"{subject}: {measure.Label}",
            measure.Unit,
            measure.Range,
            $"{subject}: {measure.Definition}",
            $"{Paper}, {measure.Place}",
            OrderScope.All,
            needs,
            data =>
                from series in data.Events
                let rowName = rowNameOf(series.Key)
                where rowName is not null
                from year in series.Value
                where year.HasIntensities || !measure.IsOfTable
                select (new FigureKey(year.Year, rowName, OrderLabel.All), measure.Compute(year))
        );

    private sealed record EventMeasure(
        string Label,
        string Unit,
        Possible Range,
        string Definition,
        string Place,
        Func<EventYear, Figure> Compute,
        bool IsOfTable = false
    );
}
