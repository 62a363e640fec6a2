using FertilityPipeline.Demography.Comparisons;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>
/// Sets one country's period totals beside its cohorts and its earlier years, and its cohorts beside a reference
/// cohort.
/// </summary>
internal sealed class EvaluateStage : CountryStage
{
    public override string Name => "evaluate";

    public override int Version => 5;

    public override IReadOnlyList<TableSchema> Tables =>
        [
            CohortGapsTable.Schema,
            SampleScoreRows.Table,
            TfrChangeTable.Schema,
            DecompositionTable.Schema,
            PostponementTable.Schema,
            QualityTable.Schema,
        ];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        if (plan.HasAllIndicators && plan.HasFertility)
        {
            var settings = plan.Settings;
            var own = settings
                .Of(Step.Table)
                .WithBreaksOf(settings)
                .WithOwn(settings, Setting.ChangeFrom, Setting.ReferenceCohort);
            yield return NewJob(
                $"evaluate {plan.Country.Code}",
                plan.Country,
                own,
                [.. AdjustStage.AdjustedCountry(plan)]
            );
        }
    }

    protected override void Compute(JobContext job)
    {
        var analysis = job.ReadAnalysis();
        var (country, series) = (analysis.Country, new RivalSeries(analysis));
        var (fromYear, reference) = (job.Settings.Year(Setting.ChangeFrom), job.Settings.Year(Setting.ReferenceCohort));
        var gaps = CohortGaps.Of(country, series).ToList();
        job.Save(CohortGapsTable.Of(gaps));
        job.Save(SampleScoreRows.Of(Scores.Of(gaps)));
        job.Save(TfrChangeTable.Of(country.Code, TfrChanges.Of(country, series, fromYear)));
        job.Save(DecompositionTable.Of(country.Code, [.. analysis.AllYears]));
        job.Save(PostponementTable.Of(country.Code, CohortLags.Of(country, reference)));
        job.Save(
            QualityTable.Of(
                country.Code,
                [.. TfrChanges.Notes(country, fromYear), .. CohortLags.Notes(country, reference)]
            )
        );
    }
}
