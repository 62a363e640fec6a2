using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// Sobotka 2004, §4.9.2: from the last parity distribution, at the last intensities that he can adjust, those of the
/// year before.
/// </summary>
internal sealed class SobotkaStops()
    : ProjectionMethod("stops_sobotka", "Stops, after Sobotka", Step.Orders | Step.Intensities | Step.Table)
{
    public override string Definition =>
        "Postponement stops, and women go on at the rates by parity of the year before the base year, adjusted "
        + "without smoothing (Sobotka 2004, §4.9.2)";

    public override PeriodForecast? Forecast(YearMeasures baseYear) => null;

    public override CohortCompletion? Complete(YearMeasures baseYear)
    {
        var (country, last) = (baseYear.Country, baseYear.Data);
        if (!last.Has(Needs.Intensities | Needs.ParityExposures, null) || last.Year != country.ParityYears[^1])
        {
            return null;
        }

        if (baseYear.In(last.Year - 1) is not { } before || !before.Data.Has(Needs.Intensities, null))
        {
            return null;
        }

        var adjusted = before.Rivals;
        var flags = adjusted.SimplifiedFlags(null);
        Postponement[] futures =
        [
            .. adjusted.Simplified.Select(parity => new Postponement(parity.Intensities, 0, default)),
        ];
        return (flags & RivalMeasures.Unadjusted) == 0
            ? CohortCompletion.OfTables(baseYear, futures, adjusted.SimplifiedFlags)
            : CohortCompletion.Missing(country, flags);
    }
}
