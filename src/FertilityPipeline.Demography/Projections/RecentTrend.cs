using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Projections;

/// <summary>The changes that led up to a base year. There are none if a year that they read is lacking.</summary>
internal sealed record RecentTrend(RecentChange Change, Flag Flags)
{
    public static RecentTrend? ByParity(YearData baseYear) =>
        baseYear.JumpOffByParity() is { Parities: > 1 } start
            ? From(
                baseYear,
                start,
                Needs.Intensities,
                year => [.. year.ByOrder.Select(order => order.Intensities!)],
                year => year.ParityFlags
            )
            : null;

    public static RecentTrend? OfRates(YearData baseYear) =>
        baseYear.All.Rates is { } rates
            ? From(baseYear, JumpOff.Of(rates), Needs.Rates, year => [year.All.Rates!], year => year.AllFlags)
            : null;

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
