using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Lesthaeghe's postponement and recuperation of the cohorts born after a reference cohort (Ortega and Kohler 2002, §6).</summary>
internal static class CohortLags
{
    public static TableSchema Table { get; } = new("postponement", 4,
    [
        Text("country"), Integer("cohort"), Text("order"), Text("setting"), Integer("reference_cohort"),
        Number("postponement"), Number("recuperation40"), Number("recuperation"), Number("recuperated_share"), Text("flags"),
    ]);

    /// <summary>Without a reference, each order takes its complete cohort with the lowest mean age: the last before postponement began.</summary>
    public static Frame Of(CountryData country, int? referenceCohort)
    {
        var rows = new Frame(Table);
        foreach (var order in country.OrdersAndAll)
        {
            var rates = country.RatesByYear(order);
            var cohorts = rates.Keys.Order().Select(year => year - Ages.FirstRequired).Select(born => (Born: born, History: CohortHistory.Observe(rates, born))).ToList();
            var candidates = cohorts.Where(cohort => cohort.History is { IsComplete: true, Rates.Total: > 0 } && cohort.Born == (referenceCohort ?? cohort.Born)).ToList();
            if (candidates.Count == 0)
            {
                continue;
            }

            var reference = candidates.MinBy(cohort => cohort.History.Rates.MeanAge);
            Flag FlagsOf(int born) => country.FlagsOf(order, born + Ages.FirstRequired, born + Ages.LastRequired + 1);
            foreach (var (born, history) in cohorts.Where(cohort => cohort.Born > reference.Born && cohort.History.IsSeenBefore(CohortLag.TroughAge)))
            {
                var lag = CohortLag.Of(history.Rates, reference.History.Rates);
                rows.Add(
                    country.Code, born, Figures.Label(order), Tables.DefaultSetting, reference.Born, lag.Postponement,
                    history.IsSeenBefore(Tally.CutAge) ? CohortLag.Of(history.Rates, reference.History.Rates, Tally.CutAge).Recuperation : default(double?),
                    history.IsComplete ? lag.Recuperation : default(double?),
                    history.IsComplete ? lag.RecuperatedShare : null,
                    (FlagsOf(born) | FlagsOf(reference.Born) | (history.IsComplete ? Flag.None : Flag.PartialHistory)).ToText());
            }
        }

        return rows;
    }
}
