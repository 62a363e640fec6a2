using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>
/// The method that we recommend. A <see cref="Blend"/> gives the rates of all orders, and the damped trend by parity
/// shares them out among the orders.
/// </summary>
internal sealed class BestEstimate(ForecastModel model) : FittedMethod(Key, "Best estimate")
{
    public const string Key = "best";

    public override string Definition =>
        "A weighted mean of forecasts that fail in different ways: a cohort ARIMA model for the next years, and a"
        + " regression and a damped trend for later ones. It starts from the monthly births where there are any. "
        + "Its constants and intervals were fitted on rich countries' past, and foresee no shock";

    /// <summary>What the base year gives it to work with. Null if there is no damped trend of either kind.</summary>
    public static (Blend Blend, Flag Flags)? StartOf(YearData baseYear, bool mayUseParities)
    {
        var (ofRates, byParity) = (
            RecentTrend.OfRates(baseYear),
            mayUseParities ? RecentTrend.ByParity(baseYear) : null
        );
        if (ofRates is null && byParity is null)
        {
            return null;
        }

        var recent = RecentRates.Until(baseYear, DeBeerModel.MostYears);
        var signs = ofRates is null
            ? null
            : new RateSigns(baseYear.All.Rates!, lag =>
                baseYear.Series.Find(baseYear.Year - lag, Needs.Rates)!.All.Rates!
            );
        var blend = new Blend(signs, ofRates?.Change, byParity?.Change, recent.Years);
        var flags = recent.Flags | (ofRates?.Flags ?? Flag.None) | (byParity?.Flags ?? Flag.NoParityData);
        return (blend, blend.HasAllParts ? flags : flags | Flag.ReducedMethod);
    }

    protected override Outlook? OutlookOf(YearMeasures baseYear)
    {
        if (StartOf(baseYear.Data, mayUseParities: model.TrendByParity is not null) is not var (blend, flags))
        {
            return null;
        }

        var errors = model.Blend.Errors;
        var constants = blend.ByParity is null ? default : model.TrendByParity!.Constants;
        var rates = blend.Rates(model);
        Func<int, int?, double?> periodError = (years, age) => blend.Unrest * errors.OfPeriod(years, age);
        if (NowcastStart.After(baseYear) is { } start)
        {
            (rates, periodError, flags) = (start.Rates(rates), start.Errors(periodError), flags | start.Flags);
        }

        return new(
            new TrendProjection(blend.ByParity ?? blend.OfRates!, constants) { Totals = rates },
            flags,
            age => blend.UnrestFor(age) * errors.OfCohort(age),
            periodError
        );
    }
}
