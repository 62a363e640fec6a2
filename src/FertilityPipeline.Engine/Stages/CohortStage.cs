namespace FertilityPipeline.Engine;

/// <summary>The observed fertility of one country's cohorts.</summary>
internal sealed class CohortStage : Stage
{
    public override string Name => "cohorts";

    public override int Version => 1;

    public override TableSchema MainTable => Tables.Cohort;

    public Job Plan(ReleaseCountry country, IEnumerable<string>? indicators, Job ingest) =>
        NewJob($"cohorts {country.Code}", country, Settings.None.ForIndicators(indicators), [ingest.Address]);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var rows = new Frame(Tables.Cohort);
        new Figures(country, job.Settings.SelectedIndicators()).OfObservedCohorts((key, figure) => rows.AddCohort(country.Code, key, figure));
        job.Save(rows);
    }
}
