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
    /// <summary>
    /// The flags of a year whose moments may be far off, and which so bends the smoothed paces around it.
    /// </summary>
    private const Flag Spreading = Flag.Implausible;

    /// <summary>How each order's series converged. An adjustment that was stored has none.</summary>
    public IReadOnlyList<(BirthOrder Order, Convergence Convergence)> Series { get; private init; } = [];

    public ParityTempo[] this[int year] =>
        byYear.TryGetValue(year, out var parities)
            ? parities
            : throw new InvalidOperationException(Invariant($"The adjustment does not cover {year}."));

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
        var doubtful = country.Among(country.ParityYears).Where(year => (year.ParityFlags & Spreading) != 0).ToList();
        var byYear = new Dictionary<int, ParityTempo[]>(country.ParityYears.Count);
        foreach (var year in country.ParityYears)
        {
            var parities = byYear[year] = new ParityTempo[adjustments.Length];
            for (var parity = 0; parity < parities.Length; parity++)
            {
                var tempo = ParityTempo.Of(adjustments[parity][year]!);
                var doubts = doubtful.Count == 0 ? Flag.None : Reaching(year, adjustments[parity], doubtful);
                parities[parity] = tempo with { Flags = tempo.Flags | doubts };
            }
        }

        var series = country.Orders.Zip(adjustments, (order, adjustment) =>
            adjustment.Series.Select(convergence => (order, convergence))
        );
        return new CountryTempo(byYear) { Series = [.. series.SelectMany(segments => segments)] };
    }

    /// <summary>
    /// A year weighs on those within one period of the smoother's half gain, and on none beyond a break.
    /// </summary>
    private static Flag Reaching(int year, TempoAdjustment parity, List<YearData> doubtful)
    {
        var series = parity.Series.First(segment => year >= segment.FromYear && year <= segment.ToYear);
        var reach = series.Nvr is { } nvr ? IrwSmoother.HalfGainPeriod(nvr) : 0;
        var near = doubtful.Where(other =>
            other.Year >= series.FromYear && other.Year <= series.ToYear && Math.Abs(other.Year - year) <= reach
        );
        return near.Aggregate(Flag.None, (flags, other) => flags | (other.ParityFlags & Spreading));
    }
}
