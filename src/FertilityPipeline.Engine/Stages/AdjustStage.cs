using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>Solves for γ, δ and ā of every parity of one country, and records how each series converged.</summary>
internal sealed class AdjustStage : Stage
{
    private static readonly TableSchema Tempo = new("adjust", 0,
        [Text("country"), Integer("year"), Text("order"), Number("gamma"), Number("delta"), Number("mean_age"), Integer("min_age"), Integer("max_age"), Text("flags")]);

    public override string Name => "adjust";

    public override int Version => 1;

    public override TableSchema MainTable => Tempo;

    public static CountryTempo Read(JobContext job)
    {
        var rows = job.Read(Tempo);
        ParityTempo At(int row) => new(
            rows.Numbers("gamma")[row] is { } gamma
                ? new TempoChange(
                    new Pace(gamma, rows.Numbers("delta")[row]!.Value),
                    rows.Numbers("mean_age")[row]!.Value,
                    new AgeWindow(rows.Integers("min_age")[row]!.Value, rows.Integers("max_age")[row]!.Value))
                : null,
            FlagText.Parse(rows.Text("flags")[row]));
        return new CountryTempo(Enumerable.Range(0, rows.RowCount)
            .GroupBy(row => rows.Integers("year")[row]!.Value)
            .ToDictionary(year => year.Key, year => year.Select(At).ToArray()));
    }

    public static void AddConvergence(Frame rows, CountryData country, IReadOnlyList<TempoAdjustment> adjustments, string setting, Settings settings)
    {
        foreach (var (order, adjustment) in country.Orders.Zip(adjustments))
        {
            foreach (var series in adjustment.Series)
            {
                var status = series.Status switch
                {
                    ConvergenceStatus.Converged => "converged",
                    ConvergenceStatus.NotConverged => "not_converged",
                    _ => "short_series",
                };
                rows.Add(
                    country.Code, order.ToString(), setting, series.FromYear, series.ToYear, series.Nvr, series.VarianceNvr,
                    status, series.Iterations, series.Residual, series.Fallback == SolverFallback.None ? settings[Setting.Solver] : series.Fallback.ToString().ToLowerInvariant());
            }
        }
    }

    public Job Plan(ReleaseCountry country, Settings settings, Job ingest, Job smooth) =>
        NewJob($"adjust {country.Code}, NVR {settings[Setting.Nvr]}", country, settings.Of(Step.Tempo), [ingest.Address, smooth.Address]);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var settings = job.Settings.Tempo;
        var starts = SmoothStage.ReadByOrder(job);
        List<TempoAdjustment> adjustments =
            [.. country.Orders.Zip(country.Surfaces, (order, surface) => TempoAdjustment.Estimate(surface, settings, [.. starts[order.ToString()]]))];

        Frame rows = new(Tempo), convergence = new(Tables.Convergence);
        var tempo = CountryTempo.Of(country, adjustments);
        foreach (var year in country.ParityYears)
        {
            foreach (var (order, (change, flags)) in country.Orders.Zip(tempo[year]!))
            {
                var window = settings.WindowOf(order.AtRisk);
                rows.Add(country.Code, year, order.ToString(), change?.Pace.Gamma, change?.Pace.Delta, change?.MeanAge, window.From, window.To, flags.ToText());
            }
        }

        AddConvergence(convergence, country, adjustments, Tables.DefaultSetting, job.Settings);
        job.Save(rows);
        job.Save(convergence);
    }
}
