using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>A past base year with what followed it: what constants are fitted on.</summary>
internal sealed record Precedent(string Country, int BaseYear, IReadOnlyList<KnownCohort> Cohorts)
{
    public static IEnumerable<Precedent> Of(CountryData country, bool byParity)
    {
        var years = country.RatesByYear(null).Keys.ToHashSet();
        return from baseYear in country.Among(Hindcast.BaseYears(byParity ? country.ParityYears : years.Order(), years))
            let change = RecentTrend.ChangeOf(baseYear, byParity)?.Change
            where change is not null && baseYear.All.Rates is not null
            let cohorts = ScoredCohort.Of(country, baseYear, country)
            select new Precedent(
                country.Code,
                baseYear.Year,
                cohorts.ConvertAll(each => Known(each, baseYear, change))
            );
    }

    /// <summary>With only what had followed by the end of a year.</summary>
    public Precedent Until(int year) =>
        this with
        {
            Cohorts = [.. Cohorts.Where(cohort => BaseYear - cohort.Age + Tally.CutAge <= year)],
        };

    private static KnownCohort Known(ScoredCohort cohort, YearData baseYear, RecentChange change)
    {
        var frozen = CohortHistory.Freeze(baseYear.All.Rates!, cohort.Past.Cohort, baseYear.Year);
        return new(
            change,
            cohort.Past.Age,
            cohort.Births,
            cohort.Observed,
            cohort.Births + frozen.TotalBefore(Tally.CutAge)
        );
    }
}
