using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>
/// The tempo adjustments other than Kohler and Ortega's. No smoothing or adjustment setting reaches them.
/// </summary>
internal static class RivalIndicators
{
    private const string Unit = "births per woman";
    private const Step OfTable = Step.Orders | Step.Intensities | Step.Table;

    public static IReadOnlyList<BirthIndicator> All { get; } =
    [
        new(
            "tfr_bf",
            "Bongaarts–Feeney TFR",
            Unit,
            Possible.Fertility,
            "Bongaarts and Feeney's adjusted TFR: each order's TFR over 1 − the rise in its mean age",
            "Sobotka 2004, eq. 4.2",
            OrderScope.AllAndEach,
            Needs.RatesByOrder,
            Step.Orders,
            (year, order) => year.Rivals.BongaartsFeeneyTfr(order)
        ),
        new(
            "tfr_kp",
            "Kohler–Philipov TFR",
            Unit,
            Possible.Fertility,
            "Each order's TFR over 1 − the rise in a smoothed mean age that is corrected for a changing variance",
            "Kohler and Philipov 2001",
            OrderScope.AllAndEach,
            Needs.RatesByOrder,
            Step.Orders,
            (year, order) => year.Rivals.KohlerPhilipovTfr(order)
        ),
        new(
            "tfr_p_star",
            "TFRp*",
            Unit,
            Possible.Fertility,
            "TFRp*: a table of each order's adjusted rates among the women who have not had that birth",
            "Bongaarts and Sobotka 2012",
            OrderScope.AllAndEach,
            Needs.RatesByOrder | Needs.ParityExposures,
            Step.Orders,
            (year, order) => year.Rivals.TfrPStar(order)
        ),
        new(
            "patfr_sobotka",
            "Sobotka’s PATFR",
            Unit,
            Possible.Fertility,
            "The total of the table adjusted without smoothing or iteration",
            "Sobotka 2004, §4.3.2",
            OrderScope.AllAndEach,
            Needs.Intensities,
            OfTable,
            (year, order) => year.Rivals.SimplifiedPatfr(order)
        ),
        new(
            "com_tfr",
            "Combined TFR",
            Unit,
            Possible.Fertility,
            "patfr_sobotka of first and second births, plus tfr of later ones",
            "Sobotka 2004, §4.6.4",
            OrderScope.All,
            Needs.Intensities | Needs.RatesByOrder,
            OfTable,
            (year, _) => year.Rivals.CombinedTfr()
        ),
    ];
}
