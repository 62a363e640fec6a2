using System.Text.Json;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <param name="Points">The labels of the grid's points that the job covers.</param>
/// <param name="ByParity">False in a backtest without parity data, which leaves out the methods that need them.</param>
/// <param name="IsFirst">Whether this job also covers the methods that no axis changes.</param>
internal sealed record HindcastDetail(IReadOnlyList<string> Points, bool ByParity, bool IsFirst);

/// <summary>Projects one country from its past years, and sets the outcomes beside that.</summary>
internal sealed class HindcastStage : Stage
{
    public override string Name => "hindcast";

    public override int Version => 1 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables => [BacktestCasesTable.Schema, ChangeRows.Table];

    public Job Plan(
        ReleaseCountry country,
        Settings settings,
        IReadOnlyList<int> baseYears,
        HindcastDetail detail,
        Job ingest
    ) =>
        NewJob(
            $"hindcast {country.Code} {YearRanges.Of(baseYears)}",
            country,
            settings.Of(Step.Orders | Step.Intensities | Step.Tempo | Step.Table | Step.Scenario).ForYears(baseYears),
            [country.Observations.Address, ingest.Address],
            JsonSerializer.Serialize(detail, StageJson.Default.HindcastDetail)
        );

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.HindcastDetail)!;
        var (observations, whole) = (job.ReadObservations(), job.ReadCountry());
        List<BacktestCase> cases = [];
        var changes = new Frame(ChangeRows.Table);
        foreach (var baseYear in job.Settings.SelectedYears())
        {
            if (Hindcast.From(baseYear, observations, whole, job.Settings.Options) is not { } hindcast)
            {
                continue;
            }

            foreach (var (index, point) in detail.Points.Select(GridPoint.Parse).Index())
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var options = job.Settings.With(point.Values).Options;
                cases.AddRange(
                    hindcast.Cases(
                        options,
                        Methods(options, point, detail.ByParity, withUnchanged: detail.IsFirst && index == 0)
                    )
                );
            }

            if (detail.IsFirst && hindcast.Change(detail.ByParity) is { } change)
            {
                ChangeRows.Add(changes, whole.Code, baseYear, change);
            }
        }

        job.Save(BacktestCasesTable.Of(cases));
        job.Save(changes);
    }

    /// <summary>With the label of their setting. <c>best</c> is left to the scoring, which fits it.</summary>
    private static IEnumerable<(ProjectionMethod, string)> Methods(
        IAnalysisOptions options,
        GridPoint point,
        bool byParity,
        bool withUnchanged
    )
    {
        var axes = point.Values.Aggregate(Step.None, (steps, pair) => steps | Setting.Find(pair.Key)!.Step);
        var ofUnchanged = axes == Step.None ? SettingLabel.Default : SettingLabel.Every;
        return from method in ProjectionMethods.With(options.Scenarios)
            where method is not BestEstimate && (byParity || !method.NeedsParities)
            let varies = (method.Steps & axes) != 0
            where varies || withUnchanged
            select (method, varies ? point.Label : ofUnchanged);
    }
}
