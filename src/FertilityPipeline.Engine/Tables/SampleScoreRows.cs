using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Figures;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Tables;

/// <summary>A country's own part of <see cref="EvaluationTable"/>, with the counts that pooling needs.</summary>
internal static class SampleScoreRows
{
    public static TableSchema Table { get; } =
        new(
            "sample_scores",
            4,
            [
                Text("country"),
                Text("indicator"),
                Text("order"),
                Text("sample"),
                Integer("years"),
                Integer("impossible"),
                Integer("changes"),
                Number("volatility_pct"),
                Integer("n"),
                Integer("closer"),
                Number("gap_pct"),
                Number("tfr_gap_pct"),
                Number("bias_pct"),
                Text("flags"),
            ]
        );

    public static Frame Of(IEnumerable<SampleScore> samples)
    {
        var rows = new Frame(Table);
        foreach (var sample in samples)
        {
            rows.Add(
                sample.Country!,
                sample.Indicator,
                sample.Order,
                sample.Sample,
                sample.Years,
                sample.Impossible,
                sample.Changes,
                sample.VolatilityPercent,
                sample.Score.Years,
                sample.Score.YearsCloser,
                sample.Score.GapPercent,
                sample.Score.TfrGapPercent,
                sample.Score.BiasPercent,
                sample.Flags.ToText()
            );
        }

        return rows;
    }

    public static List<SampleScore> Read(Frame rows) =>
        [.. Enumerable.Range(0, rows.RowCount).Select(row => Read(rows, row))];

    private static SampleScore Read(Frame rows, int row)
    {
        string Label(string column) => rows.Text(column)[row];
        int Count(string column) => rows.Integers(column)[row]!.Value;
        double? Mean(string column) => rows.Numbers(column)[row];
        return new(
            Label("country"),
            Label("indicator"),
            Label("order"),
            Label("sample"),
            new IndicatorScore(Count("n"), Count("closer"), Mean("gap_pct"), Mean("tfr_gap_pct"), Mean("bias_pct"))
        )
        {
            Years = Count("years"),
            Impossible = Count("impossible"),
            Changes = Count("changes"),
            VolatilityPercent = Mean("volatility_pct"),
            IsStale = FlagText.Parse(Label("flags")).HasFlag(Flag.Stale),
        };
    }
}
