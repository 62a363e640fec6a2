using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>The measures that need no parity data.</summary>
internal static class ConventionalIndicators
{
    public static IReadOnlyList<BirthIndicator> All { get; } =
    [
        new(
            "births",
            "Births",
            "births",
            Possible.Count,
            "Live births",
            "Ortega and Kohler 2002, §5",
            OrderScope.AllAndEach,
            Needs.Births,
            Step.Orders,
            (year, order) => year.Births(order)
        ),
        new(
            "tfr",
            "TFR",
            "births per woman",
            Possible.Fertility,
            "Total fertility rate: the sum of the incidence rates",
            "Ortega and Kohler 2002, §4",
            OrderScope.AllAndEach,
            Needs.Rates,
            Step.Orders,
            (year, order) => year.Tfr(order)
        ),
        new(
            "mab",
            "Mean age at birth",
            "years",
            Possible.MothersAge,
            "Mean age at birth, from the incidence rates",
            "Ortega and Kohler 2002, eq. 3",
            OrderScope.AllAndEach,
            Needs.Rates,
            Step.Orders,
            (year, order) => year.OfRates(order, rates => rates.MeanAge)
        ),
        new(
            "sd_mab",
            "Spread of the age at birth",
            "years",
            Possible.AgeSpread,
            "Standard deviation of the age at birth",
            "Ortega and Kohler 2002, eq. 3",
            OrderScope.AllAndEach,
            Needs.Rates,
            Step.Orders,
            (year, order) => year.OfRates(order, rates => rates.StandardDeviation)
        ),
        new(
            "generation_size",
            "Generation size",
            "women",
            Possible.Count,
            "G: births over the TFR",
            "Ortega and Kohler 2002, eq. 15",
            OrderScope.AllAndEach,
            Needs.Births | Needs.Rates,
            Step.Orders,
            (year, order) => Figure.Of(year.Births(order), year.Tfr(order), BirthDecomposition.GenerationSize)
        ),
    ];
}
