namespace FertilityPipeline.Engine;

/// <summary>Sets one country's period totals beside its cohorts and its earlier years, and its cohorts beside a reference cohort.</summary>
internal sealed class EvaluateStage : Stage
{
    public override string Name => "evaluate";

    public override int Version => 2;

    public override TableSchema MainTable => CohortGaps.Table;

    public Job Plan(ReleaseCountry country, Settings settings, IReadOnlyList<string> inputs) => NewJob(
        $"evaluate {country.Code}",
        country,
        settings.Of(Step.Table).WithBreaksOf(settings).WithOwn(settings, Setting.ChangeFrom, Setting.ReferenceCohort),
        inputs);

    public override void Run(JobContext job)
    {
        int? YearOf(Setting setting) => job.Settings[setting] == Setting.Auto ? null : Values.Integer(job.Settings[setting]);
        var country = IngestStage.Read(job);
        var series = new RivalSeries(country, AdjustStage.Read(job), job.Settings.Convention);
        job.Save(CohortGaps.Of(country, series));
        job.Save(TfrChanges.Of(country, series, YearOf(Setting.ChangeFrom)));
        job.Save(CohortLags.Of(country, YearOf(Setting.ReferenceCohort)));

        var notes = new Frame(Tables.Quality);
        if (YearOf(Setting.ChangeFrom) is { } from && !country.RatesByYear(null).ContainsKey(from))
        {
            notes.AddNote(country.Code, new(null, "unsupported", Severity.Warning, Invariant($"No rows in tfr_change: {Setting.ChangeFrom.Key} is {from}, which has no TFR.")));
        }

        if (YearOf(Setting.ReferenceCohort) is { } reference && !CohortHistory.Observe(country.RatesByYear(null), reference).IsComplete)
        {
            notes.AddNote(country.Code, new(null, "unsupported", Severity.Warning,
                Invariant($"No rows in postponement: {Setting.ReferenceCohort.Key} is {reference}, which was not seen from 15 to 49.")));
        }

        job.Save(notes);
    }
}
