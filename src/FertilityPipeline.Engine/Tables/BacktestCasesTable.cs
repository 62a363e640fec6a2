using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Figures;

namespace FertilityPipeline.Engine.Tables;

/// <summary>Each projection of a backtest beside its outcome.</summary>
internal static class BacktestCasesTable
{
    public static ReleaseTable Schema { get; } =
        new(
            "backtest_cases",
            keys: [Field.Country, Field.BaseYear, Field.AgeInBaseYear, Field.Method, Field.Setting],
            others:
            [
                Field.Number("past", "The cohort's births up to the base year", Field.PerWoman),
                Field.Number("observed", "Its births by age 40, as they turned out", Field.PerWoman),
                Field.Number("projected", "Its births by age 40, as projected", Field.PerWoman),
                Field.Lower,
                Field.Upper,
            ]
        );

    public static Frame Of(IEnumerable<BacktestCase> cases)
    {
        var rows = new Frame(Schema);
        foreach (var (key, method, setting, past, observed, projected, interval) in cases)
        {
            rows.Add(
                key.Country,
                key.BaseYear,
                key.Age,
                method,
                setting,
                past,
                observed,
                projected,
                interval?.Lower,
                interval?.Upper
            );
        }

        return rows.Sorted();
    }

    public static IEnumerable<BacktestCase> Read(Frame rows)
    {
        var (countries, baseYears, ages) = (rows.Text("country"), rows.Integers("base_year"), rows.Integers("age"));
        var (methods, settings, lower, upper) = (
            rows.Text("method"),
            rows.Text("setting"),
            rows.Numbers("lower"),
            rows.Numbers("upper")
        );
        var (past, observed, projected) = (rows.Numbers("past"), rows.Numbers("observed"), rows.Numbers("projected"));
        for (var row = 0; row < rows.RowCount; row++)
        {
            var key = new CaseKey(countries[row], baseYears[row]!.Value, ages[row]!.Value);
            yield return new(
                key,
                methods[row],
                settings[row],
                past[row]!.Value,
                observed[row]!.Value,
                projected[row],
                Interval.Of(lower[row], upper[row])
            );
        }
    }
}
