using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Figures;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Artifacts;

/// <summary>The stored form of a backtest's projected TFRs and births, beside their outcomes.</summary>
internal static class PeriodCaseRows
{
    public static TableSchema Table { get; } =
        new(
            "period_cases",
            0,
            [
                Text("country"),
                Integer("base_year"),
                Integer("horizon"),
                Text("indicator"),
                Text("method"),
                Text("setting"),
                Number("last"),
                Number("observed"),
                Number("projected"),
                Number("lower"),
                Number("upper"),
            ]
        );

    public static Frame Of(IEnumerable<PeriodCase> cases)
    {
        var rows = new Frame(Table);
        foreach (var (country, baseYear, horizon, indicator, method, setting, outcome) in cases)
        {
            rows.Add(
                country,
                baseYear,
                horizon,
                indicator,
                method,
                setting,
                outcome.Benchmark,
                outcome.Observed,
                outcome.Projected,
                outcome.Interval?.Lower,
                outcome.Interval?.Upper
            );
        }

        return rows;
    }

    public static IEnumerable<PeriodCase> Read(Frame rows)
    {
        var (countries, baseYears, horizons) = (
            rows.Text("country"),
            rows.Integers("base_year"),
            rows.Integers("horizon")
        );
        var (indicators, methods, settings) = (rows.Text("indicator"), rows.Text("method"), rows.Text("setting"));
        var (last, observed, projected) = (rows.Numbers("last"), rows.Numbers("observed"), rows.Numbers("projected"));
        var (lower, upper) = (rows.Numbers("lower"), rows.Numbers("upper"));
        return Enumerable
            .Range(0, rows.RowCount)
            .Select(row => new PeriodCase(
                countries[row],
                baseYears[row]!.Value,
                horizons[row]!.Value,
                indicators[row],
                methods[row],
                settings[row],
                new(observed[row]!.Value, projected[row]!.Value, last[row]!.Value, Interval.Of(lower[row], upper[row]))
            ));
    }
}
