using System.Text.Json;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Makes the tables of a backtest's release.</summary>
internal sealed class ScoreStage : Stage
{
    public override string Name => "score";

    public override int Version => 5;

    public override IReadOnlyList<TableSchema> Tables =>
        [
            AccuracyTable.Schema,
            AccuracyTable.ByEra,
            PeriodAccuracyTable.Schema,
            BacktestCasesTable.Schema,
            BestConstantsTable.Schema,
            BestWeightsTable.Schema,
            EndRevisionsTable.Schema,
            SettingsTable.Schema,
        ];

    public Job Plan(ReleaseScope scope, IEnumerable<Job> inputs) =>
        NewJob(
            "score the projections",
            null,
            Settings.None.WithOwn(new Settings(scope.Settings), Setting.Nvr),
            [.. inputs.Select(input => input.Address)],
            JsonSerializer.Serialize(scope.Grid, StageJson.Default.IReadOnlyListGridAxis)
        );

    protected override void Compute(JobContext job)
    {
        var grid = new Grid(JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.IReadOnlyListGridAxis)!);
        var comparable = Accuracy.Comparable(BacktestCasesTable.Read(job.Read(BacktestCasesTable.Schema)));
        job.Save(AccuracyTable.Of(AccuracyTable.Schema, Accuracy.Of(comparable, _ => Era.All)));
        job.Save(AccuracyTable.Of(AccuracyTable.ByEra, Accuracy.Of(comparable, Era.Of)));
        job.Save(PeriodAccuracyTable.Of(PeriodAccuracy.Of(PeriodCaseRows.Read(job.Read(PeriodCaseRows.Table)))));
        job.Save(BacktestCasesTable.Of(comparable));
        var scored = comparable.Select(each => each.Key.Country).ToHashSet();
        var fits = FitRows.Read(job.Read(FitRows.Table));
        job.Save(
            BestConstantsTable.Of(fits.Where(fit => fit.IsOfAll || (fit.LeftOut is { } code && scored.Contains(code))))
        );
        job.Save(BestWeightsTable.Of(fits.Single(fit => fit.IsOfAll).Model.Blend));
        job.Save(EndRevisionsTable.Pooled(job.Read(EndRevisionsTable.Schema)));
        job.Save(SettingsTable.Of(job.Settings, grid));
    }
}
