using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>The tempo parameters, and the measures that remove or extend their effect.</summary>
internal static class TempoIndicators
{
    private const Step Adjusted = Step.Orders | Step.Intensities | Step.Tempo;
    private const Needs BothKinds = Needs.Intensities | Needs.RatesByOrder;

    public static IReadOnlyList<BirthIndicator> All { get; } =
    [
        new(
            "gamma",
            "γ",
            "years per year",
            Possible.Gamma,
            "γ: the rise in the mean age of the adjusted intensities",
            "Kohler and Ortega 2002, Result 5",
            OrderScope.Each,
            Needs.Intensities,
            Adjusted,
            (year, order) => year.OfTempo(order, change => change.Pace.Gamma)
        ),
        new(
            "delta",
            "δ",
            "per year",
            Possible.Delta,
            "δ: the rise in the log standard deviation of the adjusted intensities",
            "Kohler and Ortega 2002, Result 5",
            OrderScope.Each,
            Needs.Intensities,
            Adjusted,
            (year, order) => year.OfTempo(order, change => change.Pace.Delta)
        ),
        new(
            "intensity_mean",
            "Mean age of the intensities",
            "years",
            Possible.MothersAge,
            "ā: the mean age of the adjusted intensities, within the age window",
            "Kohler and Ortega 2002, Result 5",
            OrderScope.Each,
            Needs.Intensities,
            Adjusted,
            (year, order) => year.OfTempo(order, change => change.MeanAge)
        ),
        new(
            "intensity_sd",
            "Spread of the intensities",
            "years",
            Possible.AgeSpread,
            "The standard deviation of the adjusted intensities, within the age window",
            "Kohler and Ortega 2002, Result 5",
            OrderScope.Each,
            Needs.Intensities,
            Adjusted,
            (year, order) => year.AdjustedSpread(order)
        ),
        new(
            "pf",
            "PF",
            "births per woman",
            Possible.Fertility,
            "Period fertility index: the total of the adjusted table",
            "Kohler and Ortega 2002, §5.1",
            OrderScope.AllAndEach,
            Needs.Intensities,
            Adjusted | Step.Table,
            (year, order) => year.Pf(order)
        ),
        new(
            "tf_continues",
            "PF if postponement continues",
            "births per woman",
            Possible.Fertility,
            "The total of the adjusted table if postponement continues from age 15",
            "Kohler and Ortega 2002, §5.1",
            OrderScope.AllAndEach,
            Needs.Intensities,
            Adjusted | Step.Table,
            (year, order) => year.TotalIfPostponementContinues(order)
        ),
        new(
            "ageing_effect",
            "Ageing effect",
            "births per woman",
            Possible.GapInFertility,
            "tf_continues − pf",
            "Kohler and Ortega 2002, §5.1",
            OrderScope.AllAndEach,
            Needs.Intensities,
            Adjusted | Step.Table,
            (year, order) =>
                Figure.Of(year.TotalIfPostponementContinues(order), year.Pf(order), (continues, pf) => continues - pf)
        ),
        new(
            "tfr_ko",
            "Kohler–Ortega TFR",
            "births per woman",
            Possible.Fertility,
            "The incidence rates over 1 − r(a) of the same parity, summed",
            "Ortega and Kohler 2002, Table 2",
            OrderScope.AllAndEach,
            BothKinds,
            Adjusted,
            (year, order) => year.AdjustedTfr(order)
        ),
        new(
            "tempo_effect",
            "Tempo effect",
            "share",
            Possible.TempoEffect,
            "r = 1 − tfr / tfr_ko: the births missing through postponement",
            "Ortega and Kohler 2002, eq. 12",
            OrderScope.AllAndEach,
            BothKinds | Needs.Rates,
            Adjusted,
            (year, order) => Figure.Of(year.Tfr(order), year.AdjustedTfr(order), BirthDecomposition.TempoEffect)
        ),
        new(
            "parity_effect",
            "Parity effect",
            "share",
            Possible.ParityEffect,
            "d = tfr_ko / pf − 1: the births gained through the women's parities",
            "Ortega and Kohler 2002, eq. 13",
            OrderScope.AllAndEach,
            BothKinds,
            Adjusted | Step.Table,
            (year, order) => Figure.Of(year.AdjustedTfr(order), year.Pf(order), BirthDecomposition.ParityEffect)
        ),
    ];
}
