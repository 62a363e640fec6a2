using System.Collections.Concurrent;
using System.Text.Json;
using FertilityPipeline.Demography.Indicators;

namespace FertilityPipeline.Engine.Tables;

/// <summary>How the adjustment of each series went.</summary>
internal static class ConvergenceTable
{
    private static readonly ConcurrentDictionary<Enum, string> Texts = new();

    public static ReleaseTable Schema { get; } =
        new(
            "convergence",
            keys: [Field.Country, Field.Order, Field.Setting, Field.FromYear],
            others:
            [
                Field.Integer("to_year", "Last year of the span"),
                Field.Nvr,
                Field.Number("nvr_variance", "The noise variance ratio for the log standard deviation"),
                Field.Text("status", "converged, not_converged or short_series"),
                Field.Integer("iterations", "Steps that the solver took"),
                Field.Number("residual", "The largest change that one more plain step would make"),
                Field.Text("solver", "What found the solution"),
            ]
        )
        {
            InRun = InRun.Always,
        };

    public static void AddConvergence(
        this Frame rows,
        string country,
        string setting,
        CountryTempo tempo,
        TempoSolver solver
    )
    {
        foreach (var (order, series) in tempo.Series)
        {
            var foundBy = series.Fallback == SolverFallback.None ? Text(solver) : Text(series.Fallback);
            rows.Add(
                country,
                order.ToString(),
                setting,
                series.FromYear,
                series.ToYear,
                series.Nvr,
                series.VarianceNvr,
                Text(series.Status),
                series.Iterations,
                series.Residual,
                foundBy
            );
        }
    }

    private static string Text(Enum value) =>
        Texts.GetOrAdd(value, each => JsonNamingPolicy.SnakeCaseLower.ConvertName(each.ToString()));
}
