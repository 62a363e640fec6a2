using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The changes that led up to a base year, and their projection.</summary>
internal sealed class RecentTrend(RecentChange change, Flag flags, TrendModel model)
{
    public Flag Flags => flags;

    public TrendProjection Projection { get; } = new(change, model.Constants);

    public bool HasOrders => change.Start.Parities > 1;

    /// <summary>
    /// From intensities if they reach back far enough, else from the rates of all orders. Null if neither do.
    /// </summary>
    public static RecentTrend? From(YearData baseYear, ForecastModel model)
    {
        RecentTrend? With(TrendModel? trend, bool byParity) =>
            trend is not null && ChangeOf(baseYear, byParity) is var (change, flags) ? new(change, flags, trend) : null;
        return With(model.TrendByParity, byParity: true) ?? With(model.TrendOfRates, byParity: false);
    }

    /// <summary>Null if a year that it reads is lacking.</summary>
    public static (RecentChange Change, Flag Flags)? ChangeOf(YearData baseYear, bool byParity)
    {
        if (byParity)
        {
            return baseYear.JumpOffByParity() is { Parities: > 1 } start
                ? ChangeOf(
                    baseYear,
                    start,
                    Needs.Intensities,
                    year => [.. year.ByOrder.Select(order => order.Intensities!)],
                    year => year.ParityFlags
                )
                : null;
        }

        return baseYear.All.Rates is { } rates
            ? ChangeOf(
                baseYear,
                JumpOff.Of(rates),
                Needs.Rates,
                year => [year.All.Rates!],
                year => year.AllFlags | Flag.NoParityData
            )
            : null;
    }

    /// <summary>The prediction interval of a cohort's total under this method, or null for its other figures.</summary>
    public Interval? IntervalOf(FigureKey key, Figure figure, double level)
    {
        if (
            key is not { Indicator: "ccf" or "ccf40", Order: "all", BaseYear: { } baseYear }
            || figure.Value is not { } value
            || model.Errors.Count == 0
        )
        {
            return null;
        }

        var age = baseYear - key.Year;
        var toCome = Projection.ToCome(age, null).TotalBefore(key.Indicator == "ccf" ? Ages.Oldest + 1 : Tally.CutAge);
        var (lower, upper) = model.Interval(age, toCome, level);
        return toCome > 0 ? new Interval(value + (lower - toCome), value + (upper - toCome)) : null;
    }

    private static (RecentChange, Flag)? ChangeOf(
        YearData baseYear,
        JumpOff start,
        Needs needs,
        Func<YearData, IReadOnlyList<AgeSchedule>> schedulesOf,
        Func<YearData, Flag> flagsOf
    )
    {
        var earlier = RecentChange.Lags.ToDictionary(
            lag => lag,
            lag => baseYear.Series.Find(baseYear.Year - lag, needs)
        );
        return earlier.ContainsValue(null)
            ? null
            : (
                RecentChange.Of(start, lag => schedulesOf(earlier[lag]!)),
                earlier.Values.Aggregate(flagsOf(baseYear), (flags, year) => flags | flagsOf(year!))
            );
    }
}
