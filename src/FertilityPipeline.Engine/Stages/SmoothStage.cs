using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Smooths the moments of the observed intensities. Its slopes are where the adjustment starts.</summary>
internal sealed class SmoothStage : CountryStage
{
    public override string Name => "smooth";

    public override int Version => 1;

    public override IReadOnlyList<TableSchema> Tables => [SmoothedRows.Table];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        if (plan.WantsAdjustment && plan.Country.Observations.ParityYears.Count > 0)
        {
            yield return NewJob(
                $"smooth {plan.Country.Code}, NVR {plan.Settings[Setting.Nvr]}",
                plan.Country,
                plan.Settings.Of(Step.Tempo),
                [.. plan.Of<IngestStage>()]
            );
        }
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        job.Save(SmoothedRows.Of(analysis.Country.Code, analysis.Smooth()));
    }
}
