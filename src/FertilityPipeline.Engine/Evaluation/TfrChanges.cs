using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Changes in the TFR, split into quantum and tempo by each adjustment (Sobotka 2004, Table 4.10).</summary>
internal static class TfrChanges
{
    private const int DefaultSpan = 10;

    public static TableSchema Table { get; } = new("tfr_change", 5,
    [
        Text("country"), Integer("year"), Text("indicator"), Text("order"), Text("setting"), Integer("from_year"), Number("tfr_from"), Number("tfr"), Number("adjusted"),
        Number("quantum"), Number("tempo"), Number("quantum_share"), Number("tempo_from"), Text("flags"),
    ]);

    /// <summary>Each year against <paramref name="fromYear"/>, or without one against ten years earlier; never across a break.</summary>
    public static Frame Of(CountryData country, RivalSeries series, int? fromYear)
    {
        var rows = new Frame(Table);
        foreach (var group in OrderGroup.Of(country))
        {
            foreach (var year in country.Years)
            {
                var start = fromYear ?? year.Year - DefaultSpan;
                if (start >= year.Year || year.Series.Find(start, Needs.Rates) is null
                    || series[RivalSeries.Tfr, group, start] is not { Value: { } from } first || series[RivalSeries.Tfr, group, year.Year]?.Value is not { } to)
                {
                    continue;
                }

                foreach (var indicator in RivalSeries.Adjusted)
                {
                    if (series[indicator, group, year.Year] is { } adjusted)
                    {
                        TfrChange? change = adjusted.Value is { } value ? new TfrChange(from, to, value) : null;
                        rows.Add(
                            country.Code, year.Year, indicator, group.Label, Tables.DefaultSetting, start, from, to, adjusted.Value,
                            change?.Quantum, change?.Tempo, change?.QuantumShare, from - series[indicator, group, start]?.Value, (first.Flags | adjusted.Flags).ToText());
                    }
                }
            }
        }

        return rows;
    }
}
