using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Solves for γ, δ and ā of every parity of one country, and records how each series converged.</summary>
internal sealed class AdjustStage : CountryStage
{
    public override string Name => "adjust";

    public override int Version => 1;

    public override IReadOnlyList<TableSchema> Tables => [TempoRows.Table, ConvergenceTable.Schema];

    /// <summary>What a job reads to have a country with its adjustment, where it has one.</summary>
    public static IEnumerable<string> AdjustedCountry(CountryPlan plan) =>
        plan.Of<IngestStage>().Concat(plan.Of<AdjustStage>());

    public override IEnumerable<Job> Plan(CountryPlan plan) =>
        plan.Of<SmoothStage>()
            .Select(smooth =>
                NewJob(
                    $"adjust {plan.Country.Code}, NVR {plan.Settings[Setting.Nvr]}",
                    plan.Country,
                    plan.Settings.Of(Step.Tempo),
                    [.. plan.Of<IngestStage>(), smooth]
                )
            );

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var (country, settings) = (analysis.Country, analysis.Options.Tempo);
        var tempo = analysis.Solve(job.ReadSmoothed());
        var convergence = new Frame(ConvergenceTable.Schema);
        convergence.AddConvergence(country.Code, SettingLabel.Default, tempo, settings.Solver);
        job.Save(TempoRows.Of(country, tempo, settings));
        job.Save(convergence);
    }
}
