using System.Globalization;
using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Uncertainty;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>Sampling intervals of one country's period figures.</summary>
internal sealed class ResampleStage : CountryStage
{
    public override string Name => "resample";

    public override int Version => 3;

    public override IReadOnlyList<TableSchema> Tables => [UncertaintyRows.Intervals, QualityTable.Schema];

    public override IEnumerable<Job> Plan(CountryPlan plan)
    {
        var (country, settings) = (plan.Country, plan.Settings);
        if (plan.WantsPeriods && (settings.Integer(Setting.Draws) > 0 || country.Observations.HasSurvey))
        {
            var own = settings
                .Of(Step.Orders | Step.Intensities | Step.Tempo | Step.Table)
                .WithOwn(settings, Setting.Draws, Setting.Level, Setting.Seed);
            yield return NewJob(
                $"resample {country.Code}, {settings[Setting.Draws]} draws",
                country,
                own.ForIndicators(plan.PeriodIndicators),
                [country.Observations.Address, .. plan.Of<IngestStage>()]
            );
        }
    }

    protected override void Compute(JobContext job)
    {
        var (code, settings) = (job.Job.Country!, job.Settings);
        var resampling = new Resampling(job.ReadAnalysis(), settings.Integer(Setting.Draws));
        var (intervals, notes) = resampling.Run(
            job.ReadObservations(),
            settings.SelectedIndicators(),
            year => SeedOf(settings[Setting.Seed], code, year),
            job.Cancellation
        );
        job.Save(UncertaintyRows.Of(code, intervals));
        job.Save(QualityTable.Of(code, notes));
    }

    /// <summary>A year's draws do not depend on which other years and countries there are.</summary>
    private static int SeedOf(string seed, string country, int year) =>
        int.Parse(
            ContentKey.Of([seed, country, Values.Text(year)])[..7],
            NumberStyles.HexNumber,
            CultureInfo.InvariantCulture
        );
}
