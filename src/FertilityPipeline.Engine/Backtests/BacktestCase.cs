using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>A cohort, by its age in a base year.</summary>
internal readonly record struct CaseKey(string Country, int BaseYear, int Age);

/// <summary>What one method made of a cohort's births before 40, and what they came to. <c>Projected</c> is null where the method gave nothing.</summary>
internal sealed record BacktestCase(CaseKey Key, string Method, string Setting, double Past, double Observed, double? Projected, Interval? Interval = null)
{
    public static TableSchema Table { get; } = new("backtest_cases", 5,
    [
        Text("country"), Integer("base_year"), Integer("age"), Text("method"), Text("setting"),
        Number("past"), Number("observed"), Number("projected"), Number("lower"), Number("upper"),
    ]);

    public double ErrorPercent => 100 * ((Projected!.Value / Observed) - 1);

    public static List<BacktestCase> Read(Frame rows) =>
    [
        .. Enumerable.Range(0, rows.RowCount).Select(row => new BacktestCase(
            new CaseKey(rows.Text("country")[row], rows.Integers("base_year")[row]!.Value, rows.Integers("age")[row]!.Value),
            rows.Text("method")[row], rows.Text("setting")[row], rows.Numbers("past")[row]!.Value, rows.Numbers("observed")[row]!.Value, rows.Numbers("projected")[row])),
    ];

    public static Frame Rows(IEnumerable<BacktestCase> cases)
    {
        var rows = new Frame(Table);
        foreach (var (key, method, setting, past, observed, projected, interval) in cases)
        {
            rows.Add(key.Country, key.BaseYear, key.Age, method, setting, past, observed, projected, interval?.Lower, interval?.Upper);
        }

        return rows.Sorted();
    }
}
