using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>
/// Projects one country from a past year. Its observations are cut at that year and prepared anew, so that nothing
/// later reaches the preparation or the smoother. Only the outcomes come from the whole series.
/// </summary>
internal sealed class Hindcast
{
    /// <summary>A base year needs this many years of data, itself included.</summary>
    public const int MinYears = 10;

    private readonly CountryData _whole;
    private readonly List<ScoredCohort> _cohorts;
    private readonly DerivedWomen _women;
    private FertilityAnalysis _then;

    private Hindcast(FertilityAnalysis then, DerivedWomen women, CountryData whole)
    {
        (_then, _women, _whole) = (then, women, whole);
        _cohorts = ScoredCohort.Of(then.Country, BaseYear, whole);
    }

    private YearData BaseYear => _then.Country.Years[^1];

    /// <summary>Those of the candidates that have enough years before them, and a later year to score.</summary>
    /// <param name="candidates">The years with what the methods need, in order.</param>
    /// <param name="years">All years with births or rates.</param>
    public static IEnumerable<int> BaseYears(IEnumerable<int> candidates, IReadOnlySet<int> years) =>
        candidates.Skip(MinYears - 1).Where(year => PeriodCase.Horizons.Any(ahead => years.Contains(year + ahead)));

    /// <summary>Whether these years see a cohort of a scored age from 15 to 40.</summary>
    public static bool HasCohort(int baseYear, IReadOnlySet<int> years) =>
        TrendModel.ScoredAges.Any(age =>
            Enumerable
                .Range(baseYear - age + Ages.FirstRequired, Tally.CutAge - Ages.FirstRequired + 1)
                .All(years.Contains)
        );

    /// <summary>Null if the base year turns out to give nothing.</summary>
    public static Hindcast? From(
        int baseYear,
        int monthsAfter,
        CountryObservations observations,
        CountryData whole,
        IAnalysisOptions options
    )
    {
        var past = observations.Until(baseYear, monthsAfter);
        var known = FertilityAnalysis.Prepare(past, options).Country;
        return known.Years is [.., var last] && last.Year == baseYear
            ? new Hindcast(new FertilityAnalysis(known, options), new DerivedWomen(past, options), whole)
            : null;
    }

    /// <param name="options">They may differ from those of the preparation in the later steps alone.</param>
    /// <param name="method">With constants that this base year may know.</param>
    /// <param name="setting">The label of the options.</param>
    public (List<BacktestCase> Cohorts, List<PeriodCase> Periods) Cases(
        IAnalysisOptions options,
        ProjectionMethod method,
        string setting
    )
    {
        _then = _then.Under(options);
        var measures = _then.Among([BaseYear.Year]).Single();
        return ([.. OfCohorts(measures, method, setting)], [.. OfPeriods(measures, method, setting)]);
    }

    /// <summary>Where the annual data have no births, a year's twelve months stand for them.</summary>
    public IEnumerable<PeriodCase> Nowcasts(MonthlySeries allMonths, string setting)
    {
        double? Observed(int year, bool isTfr) =>
            isTfr ? _whole.Find(year)?.All.Tfr : _whole.Find(year)?.All.TotalBirths ?? allMonths.Total(year);
        foreach (var (year, _, isTfr, figure, error) in _then.Country.Nowcast)
        {
            if (
                (Observed(year, isTfr), figure.Value, Observed(BaseYear.Year, isTfr)) is
                (> 0 and { } observed, { } value, { } last)
            )
            {
                var outcome = new Outcome(
                    observed,
                    value,
                    last,
                    LogErrors.Around(value, error, _then.Options.IntervalLevel)
                );
                var indicator = isTfr ? ForecastFigure.Tfr : ForecastFigure.Births;
                yield return new(
                    _whole.Code,
                    BaseYear.Year,
                    year - BaseYear.Year,
                    indicator,
                    "nowcast",
                    setting,
                    outcome
                );
            }
        }
    }

    private IEnumerable<BacktestCase> OfCohorts(YearMeasures measures, ProjectionMethod method, string setting)
    {
        var completion = _cohorts.Count > 0 ? method.Complete(measures) : null;
        foreach (var (past, births, observed) in _cohorts)
        {
            var projected = completion?.Of(past)[null].BirthsBefore40 ?? default;
            var figure = new FigureKey(past.Cohort, "ccf40", OrderLabel.Of(null), method.Name, BaseYear.Year);
            yield return new(
                new CaseKey(_whole.Code, BaseYear.Year, past.Age),
                method.Name,
                setting,
                births,
                observed,
                projected.Value,
                completion?.IntervalOf?.Invoke(figure, projected, _then.Options.IntervalLevel)
            );
        }
    }

    /// <summary>Births come from the women that could be derived then, and not from those that there were.</summary>
    private IEnumerable<PeriodCase> OfPeriods(YearMeasures measures, ProjectionMethod method, string setting)
    {
        if (method.Forecast(measures) is not { } forecast || (forecast.FlagsOf(null) & Figure.Unadjusted) != 0)
        {
            yield break;
        }

        foreach (var years in PeriodCase.Horizons)
        {
            if (_whole.Find(BaseYear.Year + years) is not { } later)
            {
                continue;
            }

            var rates = forecast.RatesAhead(years, null);
            var births = _women.BirthsAt(rates, BaseYear.Year + years);
            (string, double? Last, double? Observed, double? Projected)[] figures =
            [
                (ForecastFigure.Tfr, BaseYear.All.Tfr, later.All.Tfr, rates.Total),
                (ForecastFigure.Births, BaseYear.All.TotalBirths, later.All.TotalBirths, births),
            ];
            foreach (var figure in figures)
            {
                if (figure is (var indicator, { } last, > 0 and { } observed, { } projected))
                {
                    var interval = LogErrors.Around(
                        projected,
                        forecast.ErrorAt?.Invoke(years, null),
                        _then.Options.IntervalLevel
                    );
                    var outcome = new Outcome(observed, projected, last, interval);
                    yield return new(_whole.Code, BaseYear.Year, years, indicator, method.Name, setting, outcome);
                }
            }
        }
    }
}
