using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Changes in the TFR, split into quantum and tempo by each adjustment.</summary>
internal static class TfrChangeTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "tfr_change",
            keys: [Field.Country, Field.Year, Field.Indicator, Field.Order, Field.Setting],
            others:
            [
                Field.FromYear,
                Field.Number("tfr_from", "The TFR in from_year", Field.PerWoman),
                Field.Of(Catalogue.Period, "tfr"),
                Field.Number("adjusted", "The indicator's value in year", Field.PerWoman),
                Field.Number("quantum", "The part of the TFR's change that is due to quantum", Field.PerWoman),
                Field.Number("tempo", "The part of the TFR's change that is due to tempo", Field.PerWoman),
                Field.Number("quantum_share", "Quantum's part of the change", "share"),
                Field.Number("tempo_from", "The TFR less the indicator in from_year", Field.PerWoman),
                Field.Flags,
            ]
        )
        {
            InRun = InRun.WithAllIndicators,
        };

    public static Frame Of(string country, IEnumerable<SplitChange> changes)
    {
        var rows = new Frame(Schema);
        foreach (var change in changes)
        {
            var (key, split) = (change.Key, change.Split);
            rows.Add(
                country,
                key.Year,
                key.Indicator,
                key.Order,
                SettingLabel.Default,
                change.FromYear,
                change.From,
                change.To,
                change.Adjusted.Value,
                split?.Quantum,
                split?.Tempo,
                split?.QuantumShare,
                change.TempoFrom,
                change.Adjusted.Flags.ToText()
            );
        }

        return rows;
    }
}
