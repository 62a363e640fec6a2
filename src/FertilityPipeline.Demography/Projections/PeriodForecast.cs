using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Demography.Projections;

/// <summary>One method's rates, by the years since the base year and by order. A null order is all together.</summary>
internal sealed record PeriodForecast(
    IReadOnlyList<BirthOrder?> Orders,
    Func<int, BirthOrder?, IncidenceSchedule> RatesAhead,
    Func<BirthOrder?, Flag> FlagsOf
)
{
    /// <summary>In years.</summary>
    public const int LongestHorizon = 100;

    /// <summary>
    /// For a method that has intervals: the scale of the log error of all orders, by the years ahead and by age. A null
    /// age is the TFR.
    /// </summary>
    public Func<int, int?, double?>? ErrorAt { get; init; }

    public static PeriodForecast OfAllOrders(Func<int, IncidenceSchedule> ratesAhead, Flag flags) =>
        new([null], (years, _) => ratesAhead(years), _ => flags);

    public static PeriodForecast Of(
        PeriodProjection projection,
        IEnumerable<BirthOrder?> orders,
        Func<BirthOrder?, Flag> flagsOf
    ) => new([.. orders], (years, order) => projection.RatesAhead(years, order?.AtRisk), flagsOf);
}
