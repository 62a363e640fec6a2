using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// A <see cref="TrendProjection"/>: of the intensities if they reach back far enough, else of the rates.
/// </summary>
internal sealed class DampedTrend(ForecastModel model) : FittedMethod("damped_trend", "Damped trend")
{
    public override string Definition =>
        "The latest year's change partly repeats, postponement goes on at a fading pace, and rates that fell over"
        + " nine years partly come back. Its constants were fitted on rich countries' past";

    public override bool IsForComparison => true;

    protected override Outlook? OutlookOf(YearMeasures baseYear)
    {
        if (model.TrendByParity is { } byParity && RecentTrend.ByParity(baseYear.Data) is { } withParities)
        {
            return Under(byParity, withParities.Change, withParities.Flags);
        }

        return RecentTrend.OfRates(baseYear.Data) is var (change, flags)
            ? Under(model.TrendOfRates, change, flags | Flag.NoParityData)
            : null;
    }

    private static Outlook Under(TrendModel trend, RecentChange change, Flag flags) =>
        new(new TrendProjection(change, trend.Constants), flags, new ErrorSizes([.. trend.Errors], []).OfCohort);
}
