using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Engine.Tables;
using static FertilityPipeline.Demography.Backtests.Era;

namespace FertilityPipeline.Cli;

/// <summary>
/// A row of all countries together, from any table of a backtest's scores. <c>Step</c> is the age or the horizon.
/// </summary>
internal sealed record PooledScore(
    string Method,
    string Setting,
    string? Indicator,
    int Step,
    string Era,
    Errors Errors
)
{
    public string Label => Setting is SettingLabel.Default or SettingLabel.Every ? Method : $"{Method} {Setting}";

    public static List<PooledScore> In(Frame rows)
    {
        bool Has(string column) => rows.Schema.IndexOf(column) >= 0;
        return
        [
            .. from row in Enumerable.Range(0, rows.RowCount)
            where rows.Text("country")[row] == ReleaseTables.AllCountries
            select new PooledScore(
                rows.Text("method")[row],
                rows.Text("setting")[row],
                Has("indicator") ? rows.Text("indicator")[row] : null,
                rows.Integers(Has("age") ? "age" : "horizon")[row]!.Value,
                Has("era") ? rows.Text("era")[row] : All,
                new(
                    rows.Integers("n")[row]!.Value,
                    rows.Numbers("error_pct")[row]!.Value,
                    rows.Numbers("bias_pct")[row]!.Value,
                    rows.Numbers("coverage")[row],
                    rows.Numbers("ratio")[row]
                )
            ),
        ];
    }

    public static string? LatestEra(IEnumerable<PooledScore> scores) =>
        scores.Select(score => score.Era).Where(era => era != All).Max(StringComparer.Ordinal);
}
