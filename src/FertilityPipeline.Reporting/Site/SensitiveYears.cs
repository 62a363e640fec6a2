using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Reporting;

/// <summary>A figure's range over a sweep's settings, with the flags that it has under any of them.</summary>
internal sealed record SweepBand(Headline Figure, int Year, double Min, double Median, double Max, string Flags)
{
    /// <summary>Whether some settings gave no value.</summary>
    public bool IsPartial { get; init; }

    /// <summary>Those of the rows that have values.</summary>
    public static List<SweepBand> In(Frame rows)
    {
        var (indicators, orders, years) = (rows.Text("indicator"), rows.Text("order"), rows.Integers("year"));
        var (min, median, max) = (rows.Numbers("min"), rows.Numbers("median"), rows.Numbers("max"));
        var (converged, tried) = (rows.Integers("settings_converged"), rows.Integers("settings_total"));
        var flags = rows.Text("flags");
        return
        [
            .. from row in Enumerable.Range(0, rows.RowCount)
            where min[row] is not null
            select new SweepBand(
                new(indicators[row], orders[row]),
                years[row]!.Value,
                min[row]!.Value,
                median[row]!.Value,
                max[row]!.Value,
                flags[row]
            )
            {
                IsPartial = converged[row] < tried[row],
            },
        ];
    }
}

/// <summary>Where a population's conclusions depend on the setting.</summary>
/// <param name="Country">Its code.</param>
/// <param name="Widest">The headline figure in its most sensitive year.</param>
/// <param name="TempoYears">How many years have a tempo effect.</param>
/// <param name="UnsureYears">Those in which it is above zero under one setting, and below under another.</param>
internal sealed record SensitiveYears(string Country, SweepBand? Widest, int TempoYears, IReadOnlyList<int> UnsureYears)
{
    private static readonly Headline TempoEffect = new("tempo_effect", OrderLabel.All);

    /// <summary>None for a population without values.</summary>
    public static IEnumerable<SensitiveYears> Of(string country, List<SweepBand> bands, Headline? headline)
    {
        var widest = bands.Where(band => band.Figure == headline).MaxBy(band => band.Max - band.Min);
        var effects = bands.FindAll(band => band.Figure == TempoEffect);
        var unsure = effects.Where(band => band is { Min: < 0, Max: > 0 }).Select(band => band.Year);
        return bands.Count == 0 ? [] : [new(country, widest, effects.Count, [.. unsure])];
    }
}
