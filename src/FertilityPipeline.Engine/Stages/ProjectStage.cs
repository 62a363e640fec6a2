namespace FertilityPipeline.Engine;

/// <summary>Completes one country's cohorts from some base years, under each method.</summary>
internal sealed class ProjectStage : Stage
{
    public override string Name => "project";

    public override int Version => 4;

    public override TableSchema MainTable => Tables.Cohort;

    public Job Plan(ReleaseCountry country, Settings settings, IReadOnlyList<int> baseYears, IEnumerable<string>? indicators, IReadOnlyList<string> inputs) => NewJob(
        $"project {country.Code} {Values.Ranges(baseYears)}",
        country,
        settings.Of(Step.Table | Step.Scenario).WithBreaksOf(settings).WithOwn(settings, Setting.Level).ForYears(baseYears).ForIndicators(indicators),
        inputs);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var tempo = AdjustStage.Read(job);
        var figures = new Figures(country, job.Settings.SelectedIndicators());
        var methods = CohortMethods.Projections(job.Settings);
        var level = Values.Number(job.Settings[Setting.Level]);
        job.Save(Tables.Cohort, writer =>
        {
            var rows = new Frame(Tables.Cohort);
            foreach (var year in country.Among(job.Settings.SelectedYears()))
            {
                var measures = new YearMeasures(year, tempo[year.Year], job.Settings.Convention);
                figures.OfProjections(measures, methods, job.Settings, (key, figure) =>
                    rows.AddCohort(country.Code, key, figure, key.Method == CohortMethods.Best ? measures.Best?.IntervalOf(key, figure, level) : null));
                writer.Write(rows);
                rows.Clear();
            }
        });
    }
}
