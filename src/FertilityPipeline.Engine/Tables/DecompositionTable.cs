using FertilityPipeline.Demography.Changes;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each year's change in the TFR, split exactly, so that any span is a sum.</summary>
internal static class DecompositionTable
{
    /// <summary>The others are left to <c>decompose</c>, as each adds over a hundred rows a year.</summary>
    private static readonly string[] Measures = ["pf", "tfr_kp", "tfr_bf", "tfr"];

    public static ReleaseTable Schema { get; } =
        new(
            "decomposition",
            keys:
            [
                Field.Country,
                Field.Year,
                Field.Text(
                    "measure",
                    "The adjusted indicator whose change is the quantum, or tfr for a split by age alone"
                ),
                Field.Text("part", "quantum, tempo, parity, or all for their sum"),
                Field.Text("age", "A group of ages, or all"),
                Field.Order,
                Field.Setting,
            ],
            others: [Field.Number("change", "The change in the TFR since the year before", Field.PerWoman), Field.Flags]
        )
        {
            InRun = InRun.WithAllIndicators,
            IsLarge = true,
        };

    public static Frame Of(string country, IReadOnlyList<YearMeasures> years)
    {
        var rows = new Frame(Schema);
        foreach (var measure in SplitMeasure.All.Where(measure => Measures.Contains(measure.Name)))
        {
            foreach (var (year, change) in ChangePath.Steps(years, measure))
            {
                var flags = change.Flags.ToText();
                foreach (var row in change.Cells.Rows)
                {
                    rows.Add(
                        country,
                        year,
                        measure.Name,
                        row.Part,
                        row.Age,
                        row.Column,
                        SettingLabel.Default,
                        row.Change,
                        flags
                    );
                }
            }
        }

        return rows;
    }
}
