using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Stages;
using FertilityPipeline.Engine.Sweeps;

namespace FertilityPipeline.Engine.Runs;

internal static class AllStages
{
    /// <summary>Each comes after the stages that it reads. A run plans those of one country in this order.</summary>
    public static IReadOnlyList<Stage> List { get; } =
    [
        new IngestStage(),
        new SmoothStage(),
        new AdjustStage(),
        new ReviseStage(),
        new ResampleStage(),
        new TableStage(),
        new CohortStage(),
        new ProjectStage(),
        new EvaluateStage(),
        new ForecastStage(),
        new GatherStage(),
        new CompareStage(),
        new SweepStage(),
        new MergeStage(),
        new FitStage(),
        new HindcastStage(),
        new ScoreStage(),
    ];

    /// <summary>Names the stages' versions. Processes that differ in it must not share a run's jobs.</summary>
    public static string MethodVersion { get; } = ContentKey.Of(List.Select(stage => stage.Identity))[..8];

    /// <inheritdoc cref="Stage.Run"/>
    public static bool Run(this Job job, ArtifactStore store, CancellationToken cancellation = default) =>
        List.Single(stage => stage.Name == Artifact.StageOf(job.Address)).Run(job, store, cancellation);
}
