using System.Text.Json;
using FertilityPipeline.Demography.Backtests;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Preparation;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <param name="Points">The labels of the grid's points that the job covers.</param>
/// <param name="IsFirst">Whether this job also covers the methods that no axis changes.</param>
internal sealed record HindcastDetail(IReadOnlyList<string> Points, bool IsFirst);

/// <summary>Projects one country from its past years, and sets the outcomes beside that.</summary>
internal sealed class HindcastStage : Stage
{
    public override string Name => "hindcast";

    public override int Version => 5 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables => [BacktestCasesTable.Schema, PeriodCaseRows.Table];

    public Job Plan(
        ReleaseCountry country,
        Settings settings,
        IReadOnlyList<int> baseYears,
        HindcastDetail detail,
        Job ingest,
        Job fit
    ) =>
        NewJob(
            $"hindcast {country.Code} {YearRanges.Of(baseYears)}",
            country,
            settings
                .Of(Step.Orders | Step.Intensities | Step.Tempo | Step.Table | Step.Scenario)
                .WithOwn(settings, Setting.Level, Setting.BacktestMonths)
                .ForYears(baseYears),
            [country.Observations.Address, ingest.Address, fit.Address],
            JsonSerializer.Serialize(detail, StageJson.Default.HindcastDetail)
        );

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.HindcastDetail)!;
        var (observations, whole) = (job.ReadObservations(), job.ReadCountry());
        var fits = FitRows.Read(job.Read(FitRows.Table));
        var months = new MonthlySeries(observations.Months);
        List<BacktestCase> cohorts = [];
        List<PeriodCase> periods = [];
        foreach (var baseYear in job.Settings.SelectedYears())
        {
            if (
                Hindcast.From(
                    baseYear,
                    job.Settings.Integer(Setting.BacktestMonths),
                    observations,
                    whole,
                    job.Settings.Options
                )
                is not { } hindcast
            )
            {
                continue;
            }

            if (detail.IsFirst)
            {
                var setting =
                    GridPoint.Parse(detail.Points[0]).Values.Count == 0 ? SettingLabel.Default : SettingLabel.Every;
                periods.AddRange(hindcast.Nowcasts(months, setting));
            }

            var model = fits.Single(fit => fit.IsFor(whole.Code, baseYear)).Model;
            foreach (var (index, point) in detail.Points.Select(GridPoint.Parse).Index())
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var options = job.Settings.With(point.Values).Options;
                foreach (var (method, setting) in Methods(options, point, model, detail.IsFirst && index == 0))
                {
                    var cases = hindcast.Cases(options, method, setting);
                    cohorts.AddRange(cases.Cohorts);
                    periods.AddRange(cases.Periods);
                }
            }
        }

        job.Save(BacktestCasesTable.Of(cohorts));
        job.Save(PeriodCaseRows.Of(periods));
    }

    /// <summary>
    /// With the label of their setting. A backtest without parity data leaves out the methods that need them.
    /// </summary>
    private static IEnumerable<(ProjectionMethod, string)> Methods(
        IAnalysisOptions options,
        GridPoint point,
        ForecastModel model,
        bool withUnchanged
    )
    {
        var axes = point.Values.Aggregate(Step.None, (steps, pair) => steps | Setting.Find(pair.Key)!.Step);
        var ofUnchanged = axes == Step.None ? SettingLabel.Default : SettingLabel.Every;
        return from method in ProjectionMethods.With(options.Scenarios, model)
            where model.TrendByParity is not null || !method.NeedsParities
            let varies = (method.Steps & axes) != 0
            where varies || withUnchanged
            select (method, varies ? point.Label : ofUnchanged);
    }
}
