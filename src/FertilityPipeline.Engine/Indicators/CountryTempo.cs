namespace FertilityPipeline.Engine;

/// <summary>One parity's adjustment in one year. Without a change, the flags say why.</summary>
internal readonly record struct ParityTempo(TempoChange? Change, Flag Flags)
{
    public static ParityTempo Of(YearTempo tempo) => new(tempo.Change, tempo.Change is { } change
        ? If(change.IsCapped, Flag.Capped) | If(change.IsExtreme, Flag.ExtremeTempo) | If(tempo.IsEndOfSeries, Flag.EndOfSeries) | If(tempo.IsInterpolated, Flag.SparseData)
        : tempo.Status == ConvergenceStatus.ShortSeries ? Flag.ShortSeries : Flag.NotConverged);

    private static Flag If(bool holds, Flag flag) => holds ? flag : Flag.None;
}

/// <summary>A country's adjustment: for each year with intensities, that of each parity.</summary>
internal sealed class CountryTempo(Dictionary<int, ParityTempo[]> byYear)
{
    /// <summary>For figures that need no adjustment.</summary>
    public static CountryTempo None { get; } = new([]);

    public ParityTempo[]? this[int year] => byYear.GetValueOrDefault(year);

    public static CountryTempo Of(CountryData country, IReadOnlyList<TempoAdjustment> adjustments)
    {
        var byYear = new Dictionary<int, ParityTempo[]>(country.ParityYears.Count);
        foreach (var year in country.ParityYears)
        {
            var parities = byYear[year] = new ParityTempo[adjustments.Count];
            for (var parity = 0; parity < parities.Length; parity++)
            {
                parities[parity] = ParityTempo.Of(adjustments[parity][year]!);
            }
        }

        return new CountryTempo(byYear);
    }
}
