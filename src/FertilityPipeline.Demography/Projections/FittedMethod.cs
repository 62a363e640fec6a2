using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Options;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// A method with fitted constants and with intervals, which uses parities where it has them. It reads no year before a
/// break.
/// </summary>
internal abstract class FittedMethod(string name, string label)
    : ProjectionMethod(name, label, Step.Orders | Step.Intensities)
{
    public override bool NeedsParities => false;

    public override PeriodForecast? Forecast(YearMeasures baseYear) => OutlookOf(baseYear)?.Forecast(baseYear.Country);

    /// <summary>With too few years before the base year, the figures are null.</summary>
    public override CohortCompletion? Complete(YearMeasures baseYear)
    {
        var country = baseYear.Country;
        if (OutlookOf(baseYear) is { } outlook)
        {
            return outlook.Completion(country);
        }

        var tooShort = Figure.Missing(Flag.ShortSeries);
        return baseYear.Data.All.Rates is null
            ? null
            : new(past => CohortOutcome.OfAllOrders(past.IsKnown(null) ? new(tooShort, tooShort, tooShort) : default));
    }

    /// <summary>Null if a year that it needs is lacking.</summary>
    protected abstract Outlook? OutlookOf(YearMeasures baseYear);
}
