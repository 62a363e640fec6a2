using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>A past base year with what followed it: what constants are fitted on.</summary>
internal sealed class Precedent
{
    private readonly List<(int Age, double Past, double Observed, double Frozen)> _cohorts;

    private Precedent(CountryData country, YearData baseYear, Blend blend)
    {
        (Country, BaseYear, Blend) = (country.Code, baseYear.Year, blend);
        Later =
        [
            .. Enumerable
                .Range(BaseYear + 1, RateRegression.LongestHorizon)
                .Select(year => baseYear.Series.Find(year, Needs.Rates)?.All.Rates),
        ];
        Sums = new RegressionSums(BaseYear, blend.Signs!, Later);
        _cohorts =
        [
            .. from cohort in ScoredCohort.Of(country, baseYear, country)
            let frozen = CohortHistory.Freeze(baseYear.All.Rates!, cohort.Past.Cohort, BaseYear)
            select (cohort.Past.Age, cohort.Births, cohort.Observed, cohort.Births + frozen.TotalBefore(Tally.CutAge)),
        ];
    }

    public string Country { get; }

    public int BaseYear { get; }

    public Blend Blend { get; }

    /// <summary>The rates of each following year; null where they are unknown, or lie beyond a break.</summary>
    public IReadOnlyList<IncidenceSchedule?> Later { get; }

    public RegressionSums Sums { get; }

    public static IEnumerable<Precedent> Of(CountryData country, bool byParity)
    {
        var withParities = country.ParityYears.Skip(Hindcast.MinYears - 1).Where(_ => byParity).ToHashSet();
        return from baseYear in country.Among(country.RatesByYear(null).Keys.Order().Skip(Hindcast.MinYears - 1))
            let blend = BestEstimate.StartOf(baseYear, withParities.Contains(baseYear.Year))?.Blend
            where blend?.Signs is not null
            select new Precedent(country, baseYear, blend);
    }

    /// <summary>Those that had reached 40 by the end of a year. By parity, there are none without parities.</summary>
    public IEnumerable<KnownCohort> Cohorts(int knownBy, bool byParity) =>
        from cohort in _cohorts
        let change = byParity ? Blend.ByParity : Blend.OfRates
        where change is not null && BaseYear - cohort.Age + Tally.CutAge <= knownBy
        select new KnownCohort(change, cohort.Age, cohort.Past, cohort.Observed, cohort.Frozen);
}
