using System.Text.Json;

namespace FertilityPipeline.Engine;

/// <summary>Fits <c>best</c> across countries, and makes the tables of a backtest's release.</summary>
internal sealed class ScoreStage : Stage
{
    public override string Name => "score";

    public override int Version => 1;

    public override TableSchema MainTable => Accuracy.Table;

    public Job Plan(ReleaseScope scope, IEnumerable<Job> inputs) => NewJob(
        "score the projections",
        null,
        Settings.None.WithOwn(new Settings(scope.Settings), Setting.Nvr, Setting.Level, Setting.Refit),
        [.. inputs.Select(input => input.Address)],
        JsonSerializer.Serialize(scope.Grid, EngineJson.Default.IReadOnlyListGridAxis));

    public override void Run(JobContext job)
    {
        var cases = BacktestCase.Read(job.Read(BacktestCase.Table));
        var best = new BestFits(cases, ChangeRows.Read(job.Read(ChangeRows.Table)), job.Settings[Setting.Refit] == "true", job.Cancellation);
        var comparable = Accuracy.Comparable(cases.Concat(best.Cases(Values.Number(job.Settings[Setting.Level]))));
        job.Save(Accuracy.Of(comparable));
        job.Save(BacktestCase.Rows(comparable));
        job.Save(best.Rows());
        job.Save(ReviseStage.Pooled(job.Read(ReviseStage.Table)));
        job.Save(SettingsTable.Of(job.Settings, new Grid(JsonSerializer.Deserialize(job.Job.Detail!, EngineJson.Default.IReadOnlyListGridAxis)!)));
    }
}
