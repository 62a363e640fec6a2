using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The changes that led up to a base year, and their projection with the built-in constants.</summary>
internal sealed class RecentTrend
{
    private RecentTrend(RecentChange change, Flag flags)
    {
        (Change, Flags) = (change, flags);
        Projection = new TrendProjection(change, Model.Constants);
    }

    public RecentChange Change { get; }

    public Flag Flags { get; }

    public TrendProjection Projection { get; }

    public bool HasOrders => Change.Start.Parities > 1;

    private TrendModel Model => HasOrders ? TrendModel.WithParities : TrendModel.WithoutParities;

    /// <summary>
    /// From intensities if they reach back far enough, else from the rates of all orders. Null if neither do.
    /// </summary>
    public static RecentTrend? From(YearData baseYear) =>
        From(baseYear, byParity: true) ?? From(baseYear, byParity: false);

    public static RecentTrend? From(YearData baseYear, bool byParity)
    {
        if (byParity)
        {
            return baseYear.JumpOffByParity() is { Parities: > 1 } start
                ? From(
                    baseYear,
                    start,
                    Needs.Intensities,
                    year => [.. year.ByOrder.Select(order => order.Intensities!)],
                    year => year.ParityFlags
                )
                : null;
        }

        return baseYear.All.Rates is { } rates
            ? From(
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
        )
        {
            return null;
        }

        var age = baseYear - key.Year;
        var toCome = Projection.ToCome(age, null).TotalBefore(key.Indicator == "ccf" ? Ages.Oldest + 1 : Tally.CutAge);
        var (lower, upper) = Model.Interval(age, toCome, level);
        return toCome > 0 ? new Interval(value + (lower - toCome), value + (upper - toCome)) : null;
    }

    private static RecentTrend? From(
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
            : new RecentTrend(
                RecentChange.Of(start, lag => schedulesOf(earlier[lag]!)),
                earlier.Values.Aggregate(flagsOf(baseYear), (flags, year) => flags | flagsOf(year!))
            );
    }
}
