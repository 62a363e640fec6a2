using System.Text.Json;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Fits <c>best</c> across countries, and makes the tables of a backtest's release.</summary>
internal sealed class ScoreStage : Stage
{
    public override string Name => "score";

    public override int Version => 1;

    public override IReadOnlyList<TableSchema> Tables =>
        [
            AccuracyTable.Schema,
            BacktestCasesTable.Schema,
            BestConstantsTable.Schema,
            EndRevisionsTable.Schema,
            SettingsTable.Schema,
        ];

    public Job Plan(ReleaseScope scope, IEnumerable<Job> inputs) =>
        NewJob(
            "score the projections",
            null,
            Settings.None.WithOwn(new Settings(scope.Settings), Setting.Nvr, Setting.Level, Setting.Refit),
            [.. inputs.Select(input => input.Address)],
            JsonSerializer.Serialize(scope.Grid, StageJson.Default.IReadOnlyListGridAxis)
        );

    protected override void Compute(JobContext job)
    {
        var grid = new Grid(JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.IReadOnlyListGridAxis)!);
        var cases = BacktestCasesTable.Read(job.Read(BacktestCasesTable.Schema)).ToList();
        var best = new BestFits(
            cases,
            ChangeRows.Read(job.Read(ChangeRows.Table)),
            bool.Parse(job.Settings[Setting.Refit]),
            job.Cancellation
        );
        var comparable = Accuracy.Comparable(cases.Concat(best.Cases(job.Settings.Options.IntervalLevel)));
        job.Save(AccuracyTable.Of(Accuracy.Of(comparable)));
        job.Save(BacktestCasesTable.Of(comparable));
        job.Save(BestConstantsTable.Of(best));
        job.Save(EndRevisionsTable.Pooled(job.Read(EndRevisionsTable.Schema)));
        job.Save(SettingsTable.Of(job.Settings, grid));
    }
}
