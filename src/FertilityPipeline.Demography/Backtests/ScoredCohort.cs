using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Backtests;

/// <summary>A cohort of a scored age that is seen from 15 to 40. Births are per woman.</summary>
/// <param name="Past">What was known of it in the base year.</param>
/// <param name="Births">Its births until then.</param>
/// <param name="Observed">Its births before 40.</param>
internal sealed record ScoredCohort(CohortPast Past, double Births, double Observed)
{
    /// <param name="known">Only its years up to the base year are read.</param>
    /// <param name="baseYear">One of its years.</param>
    /// <param name="whole">Gives the outcomes.</param>
    public static List<ScoredCohort> Of(CountryData known, YearData baseYear, CountryData whole) =>
        [
            .. from age in TrendModel.ScoredAges
            let outcome = CohortHistory.Observe(whole.RatesByYear(null), baseYear.Year - age)
            let observed = outcome.Rates.TotalBefore(Tally.CutAge)
            where outcome.IsSeenBefore(Tally.CutAge) && observed > 0
            let past = new CohortPast(known, baseYear.Year - age, baseYear)
            where past.IsSeen(null)
            let seen = CohortHistory.Observe(known.RatesByYear(null), past.Cohort, baseYear.Year)
            select new ScoredCohort(past, seen.Rates.Total, observed),
        ];
}
