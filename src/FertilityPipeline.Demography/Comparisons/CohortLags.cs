using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>A cohort against the reference cohort. <c>Lag</c> goes as far as the cohort was seen.</summary>
internal sealed record LaggingCohort(
    int Cohort,
    BirthOrder? Order,
    int Reference,
    CohortLag Lag,
    double? RecuperationBy40,
    bool IsComplete,
    Flag Flags
)
{
    public double? Recuperation => IsComplete ? Lag.Recuperation : null;

    public double? RecuperatedShare => IsComplete ? Lag.RecuperatedShare : null;
}

/// <summary>
/// Lesthaeghe's postponement and recuperation of the cohorts born after a reference cohort (Ortega and Kohler 2002,
/// §6).
/// </summary>
internal static class CohortLags
{
    /// <summary>
    /// Without a reference, each order takes its complete cohort with the lowest mean age: the last before postponement
    /// began.
    /// </summary>
    public static IEnumerable<LaggingCohort> Of(CountryData country, int? referenceCohort) =>
        country.OrdersAndAll.SelectMany(order => Of(country, order, referenceCohort));

    public static IEnumerable<QualityNote> Notes(CountryData country, int? referenceCohort)
    {
        if (referenceCohort is { } cohort && !CohortHistory.Observe(country.RatesByYear(null), cohort).IsComplete)
        {
            yield return new(
                null,
                "unsupported",
                Severity.Warning,
                Invariant(
                    $"No rows in postponement: {OptionKeys.ReferenceCohort} is {cohort}, "
                        + $"which was not seen from 15 to 49."
                )
            );
        }
    }

    private static IEnumerable<LaggingCohort> Of(CountryData country, BirthOrder? order, int? referenceCohort)
    {
        var rates = country.RatesByYear(order);
        var cohorts = rates
            .Keys.Order()
            .Select(year => year - Ages.FirstRequired)
            .Select(born => (Born: born, History: CohortHistory.Observe(rates, born)))
            .ToList();
        var candidates = cohorts.FindAll(cohort =>
            cohort.History is { IsComplete: true, Rates.Total: > 0 } && cohort.Born == (referenceCohort ?? cohort.Born)
        );
        if (candidates.Count == 0)
        {
            yield break;
        }

        var reference = candidates.MinBy(cohort => cohort.History.Rates.MeanAge);
        Flag FlagsOf(int born) => country.FlagsOf(order, born + Ages.FirstRequired, born + Ages.LastRequired + 1);
        foreach (
            var (born, history) in cohorts.Where(cohort =>
                cohort.Born > reference.Born && cohort.History.IsSeenBefore(CohortLag.TroughAge)
            )
        )
        {
            var lag = CohortLag.Of(history.Rates, reference.History.Rates);
            double? by40 = history.IsSeenBefore(Tally.CutAge)
                ? CohortLag.Of(history.Rates, reference.History.Rates, Tally.CutAge).Recuperation
                : null;
            var flags =
                FlagsOf(born) | FlagsOf(reference.Born) | (history.IsComplete ? Flag.None : Flag.PartialHistory);
            yield return new(born, order, reference.Born, lag, by40, history.IsComplete, flags);
        }
    }
}
