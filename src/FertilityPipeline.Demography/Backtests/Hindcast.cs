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

    private readonly List<(CohortPast Past, double Births, double Observed)> _cohorts;
    private FertilityAnalysis _then;

    private Hindcast(FertilityAnalysis then, IReadOnlyDictionary<int, IncidenceSchedule> outcomes)
    {
        _then = then;
        var known = then.Country;
        _cohorts =
        [
            .. from age in TrendModel.ScoredAges
            let past = new CohortPast(known, BaseYear.Year - age, BaseYear)
            let outcome = CohortHistory.Observe(outcomes, past.Cohort)
            let observed = outcome.Rates.TotalBefore(Tally.CutAge)
            where past.IsSeen(null) && outcome.IsSeenBefore(Tally.CutAge) && observed > 0
            select (past, CohortHistory.Observe(known.RatesByYear(null), past.Cohort).Rates.Total, observed),
        ];
    }

    private YearData BaseYear => _then.Country.Years[^1];

    /// <summary>
    /// Those of the candidates that have enough years before them, and a cohort that is seen from 15 to 40.
    /// </summary>
    /// <param name="candidates">The years with what the methods need, in order.</param>
    /// <param name="years">All years with births or rates.</param>
    public static IEnumerable<int> BaseYears(IEnumerable<int> candidates, IReadOnlySet<int> years)
    {
        bool IsSeen(int cohort) =>
            Enumerable.Range(cohort + Ages.FirstRequired, Tally.CutAge - Ages.FirstRequired + 1).All(years.Contains);
        return candidates.Skip(MinYears - 1).Where(year => TrendModel.ScoredAges.Any(age => IsSeen(year - age)));
    }

    /// <summary>Null if the base year turns out to give nothing.</summary>
    public static Hindcast? From(
        int baseYear,
        CountryObservations observations,
        CountryData whole,
        IAnalysisOptions options
    )
    {
        var known = FertilityAnalysis.Prepare(observations.Until(baseYear), options).Country;
        return known.Years is [.., var last] && last.Year == baseYear
            ? new Hindcast(new FertilityAnalysis(known, options), whole.RatesByYear(null))
            : null;
    }

    /// <summary>All that <c>best</c> knew then, so that it can be fitted across countries.</summary>
    public RecentChange? Change(bool byParity) => RecentTrend.From(BaseYear, byParity)?.Change;

    /// <param name="options">They may differ from those of the preparation in the later steps alone.</param>
    /// <param name="methods">Each with the label of its setting.</param>
    public List<BacktestCase> Cases(
        IAnalysisOptions options,
        IEnumerable<(ProjectionMethod Method, string Setting)> methods
    )
    {
        _then = _then.Under(options);
        var measures = _then.AllYears.Last();
        return
        [
            .. from each in methods
            let completion = each.Method.Complete(measures)
            from cohort in _cohorts
            let key = new CaseKey(_then.Country.Code, BaseYear.Year, cohort.Past.Age)
            select new BacktestCase(
                key,
                each.Method.Name,
                each.Setting,
                cohort.Births,
                cohort.Observed,
                completion?.Of(cohort.Past)[null].BirthsBefore40?.Value
            ),
        ];
    }
}
