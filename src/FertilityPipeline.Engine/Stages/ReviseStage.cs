using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Uncertainty;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>
/// Measures how one country's latest figures have moved as years arrived: for its own figures in a run, and for the
/// pooled table in a backtest.
/// </summary>
internal sealed class ReviseStage : CountryStage
{
    public override string Name => "revise";

    public override int Version => 2;

    public override IReadOnlyList<TableSchema> Tables => [EndRevisionsTable.Schema, UncertaintyRows.Revisions];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        if (plan.WantsPeriods && plan.Country.Observations.Orders > 0)
        {
            yield return Plan(
                plan.Country,
                plan.Settings,
                plan.PeriodIndicators,
                plan.Of<IngestStage>().Single(),
                SettingLabel.Default
            );
        }
    }

    /// <summary><paramref name="label"/> is the <c>setting</c> of its rows.</summary>
    public Job Plan(
        ReleaseCountry country,
        Settings settings,
        IEnumerable<string>? indicators,
        string ingest,
        string label
    ) =>
        NewJob(
            $"revise {country.Code}, NVR {settings[Setting.Nvr]}",
            country,
            settings.Of(Step.Tempo | Step.Table).ForIndicators(indicators),
            [ingest],
            detail: label
        );

    protected override void Compute(JobContext job)
    {
        var (code, label) = (job.Job.Country!, job.Job.Detail!);
        var revisions = new EndRevisions(job.ReadAnalysis(), job.Settings.SelectedIndicators(), job.Cancellation);
        var measured = new Frame(EndRevisionsTable.Schema);
        foreach (var (place, revision) in revisions.Measured)
        {
            measured.AddRevision(place, code, label, revision);
        }

        job.Save(measured);
        job.Save(UncertaintyRows.Of(code, revisions.Expected()));
    }
}
