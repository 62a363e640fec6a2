using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Preparation;

namespace FertilityPipeline.Demography.Indicators;

/// <summary>One parity's adjustment in one year. Without a change, the flags say why.</summary>
internal readonly record struct ParityTempo(TempoChange? Change, Flag Flags)
{
    public static ParityTempo Of(YearTempo tempo)
    {
        if (tempo.Change is not { } change)
        {
            return new(null, tempo.Status == ConvergenceStatus.ShortSeries ? Flag.ShortSeries : Flag.NotConverged);
        }

        var ofSize = TempoSize.Flags(change.IsCapped, change.IsExtreme);
        return new(
            change,
            ofSize | If(tempo.IsEndOfSeries, Flag.EndOfSeries) | If(tempo.IsInterpolated, Flag.SparseData)
        );
    }

    private static Flag If(bool holds, Flag flag) => holds ? flag : Flag.None;
}

/// <summary>A country's adjustment: for each year with intensities, that of each parity.</summary>
internal sealed class CountryTempo(Dictionary<int, ParityTempo[]> byYear)
{
    /// <summary>How each order's series converged. An adjustment that was stored has none.</summary>
    public IReadOnlyList<(BirthOrder Order, Convergence Convergence)> Series { get; private init; } = [];

    public ParityTempo[] this[int year] =>
        byYear.GetValueOrDefault(year)
        ?? throw new InvalidOperationException(Invariant($"The adjustment does not cover {year}."));

    /// <summary>Steps 1 and 2 of Kohler and Ortega 2002, §6, by order.</summary>
    public static ILookup<BirthOrder, SmoothedMoments> Smooth(CountryData country, TempoSettings settings) =>
        country
            .Orders.Zip(country.Surfaces, (order, surface) =>
                SmoothedMoments.Of(surface, settings).Select(moments => (Order: order, Moments: moments))
            )
            .SelectMany(segments => segments)
            .ToLookup(segment => segment.Order, segment => segment.Moments);

    /// <summary>Solves every parity, setting out from the smoothed moments.</summary>
    public static CountryTempo Solve(
        CountryData country,
        TempoSettings settings,
        ILookup<BirthOrder, SmoothedMoments> starts
    )
    {
        var adjustments = country
            .Orders.Zip(country.Surfaces, (order, surface) =>
                TempoAdjustment.Estimate(surface, settings, [.. starts[order]])
            )
            .ToArray();
        var byYear = country.ParityYears.ToDictionary(
            year => year,
            year => Array.ConvertAll(adjustments, parity => ParityTempo.Of(parity[year]!))
        );
        var series = country.Orders.Zip(adjustments, (order, adjustment) =>
            adjustment.Series.Select(convergence => (order, convergence))
        );
        return new CountryTempo(byYear) { Series = [.. series.SelectMany(segments => segments)] };
    }
}
