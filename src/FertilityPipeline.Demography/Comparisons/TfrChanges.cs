using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Observations;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Comparisons;

/// <summary>The change in the TFR up to a year, split by one adjusted indicator.</summary>
/// <param name="Key">The later year, the indicator and the orders.</param>
/// <param name="FromYear">The earlier year.</param>
/// <param name="From">Its TFR.</param>
/// <param name="To">The later year's TFR.</param>
/// <param name="Adjusted">The later year's indicator, with the flags of both ends.</param>
/// <param name="TempoFrom">The earlier year's TFR less its indicator, which the split takes to be zero.</param>
internal sealed record SplitChange(
    FigureKey Key,
    int FromYear,
    double From,
    double To,
    Figure Adjusted,
    double? TempoFrom
)
{
    public TfrChange? Split => Adjusted.Value is { } adjusted ? new TfrChange(From, To, adjusted) : null;
}

/// <summary>Changes in the TFR, split into quantum and tempo by each adjustment (Sobotka 2004, Table 4.10).</summary>
internal static class TfrChanges
{
    private const int DefaultSpan = 10;

    /// <summary>
    /// The first year counts as free of a tempo effect while that is under a tenth of the change, or 1% of its TFR.
    /// </summary>
    private const double ShareOfChange = 0.1;
    private const double ShareOfTfr = 0.01;

    /// <summary>
    /// Each year against <paramref name="fromYear"/>, or without one against ten years earlier; never across a break.
    /// </summary>
    public static IEnumerable<SplitChange> Of(CountryData country, RivalSeries series, int? fromYear) =>
        from orders in OrderGroup.Of(country)
        from year in country.Years
        let start = fromYear ?? year.Year - DefaultSpan
        where start < year.Year && year.Series.Find(start, Needs.Rates) is not null
        from change in Between(series, orders, start, year.Year)
        select change;

    public static IEnumerable<QualityNote> Notes(CountryData country, int? fromYear)
    {
        if (fromYear is { } year && !country.RatesByYear(null).ContainsKey(year))
        {
            yield return new(
                null,
                "unsupported",
                Severity.Warning,
                Invariant($"No rows in tfr_change: {OptionKeys.ChangeFrom} is {year}, which has no TFR.")
            );
        }
    }

    private static IEnumerable<SplitChange> Between(RivalSeries series, OrderGroup orders, int start, int end)
    {
        if (
            series[RivalSeries.Tfr, orders, start] is not { Value: { } from } first
            || series[RivalSeries.Tfr, orders, end]?.Value is not { } to
        )
        {
            yield break;
        }

        double? TempoFrom(string indicator) => from - series[indicator, orders, start]?.Value;
        foreach (var indicator in RivalSeries.Adjusted)
        {
            if (series[indicator, orders, end] is { } adjusted)
            {
                // Where the first year lacks this indicator another must tell, and with none nothing speaks for it.
                var tempo = RivalSeries
                    .Adjusted.Prepend(indicator)
                    .Select(TempoFrom)
                    .FirstOrDefault(gap => gap is not null);
                var isFree =
                    tempo is { } known
                    && Math.Abs(known) <= Math.Max(ShareOfChange * Math.Abs(to - from), ShareOfTfr * from);
                var flags = first.Flags | (isFree ? Flag.None : Flag.TempoAtStart);
                yield return new(
                    new FigureKey(end, indicator, orders.Label),
                    start,
                    from,
                    to,
                    adjusted.With(flags),
                    TempoFrom(indicator)
                );
            }
        }
    }
}
