using System.Text.Json;

namespace FertilityPipeline.Engine;

/// <param name="Points">The labels of the grid's points that the job covers.</param>
/// <param name="ByParity">False in a backtest without parity data, which leaves out the methods that need them.</param>
/// <param name="IsFirst">Whether this job also covers the methods that no axis changes.</param>
internal sealed record HindcastDetail(IReadOnlyList<string> Points, bool ByParity, bool IsFirst);

/// <summary>
/// Projects one country from its past years. For each, the raw observations are cut and prepared anew, so that nothing later
/// reaches the preparation or the smoother. Only the outcomes come from the whole series.
/// </summary>
internal sealed class HindcastStage : Stage
{
    public override string Name => "hindcast";

    public override int Version => 1;

    public override TableSchema MainTable => BacktestCase.Table;

    public Job Plan(ReleaseCountry country, Settings settings, IReadOnlyList<int> baseYears, HindcastDetail detail, Job ingest) => NewJob(
        $"hindcast {country.Code} {Values.Ranges(baseYears)}",
        country,
        settings.Of(Step.Orders | Step.Intensities | Step.Tempo | Step.Table | Step.Scenario).ForYears(baseYears),
        [country.Observations.Address, ingest.Address],
        JsonSerializer.Serialize(detail, EngineJson.Default.HindcastDetail));

    public override void Run(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, EngineJson.Default.HindcastDetail)!;
        var observations = ObservationArtifact.Read(job);
        var outcomes = IngestStage.Read(job).RatesByYear(null);
        List<BacktestCase> cases = [];
        var changes = new Frame(ChangeRows.Table);
        foreach (var baseYear in job.Settings.SelectedYears())
        {
            var known = CountryPreparation.Prepare(observations.Until(baseYear), job.Settings).Country;
            if (known.Years.Count == 0 || known.Years[^1].Year != baseYear)
            {
                continue;
            }

            var cohorts = Cohorts(known, outcomes, baseYear).ToList();
            foreach (var (point, index) in detail.Points.Select((label, index) => (GridPoint.Parse(label), index)))
            {
                job.Cancellation.ThrowIfCancellationRequested();
                var settings = job.Settings.With(point.Values);
                var then = new Recomputation(known, known.Years, settings, adjusts: detail.ByParity);
                var measures = then.MeasuresOf(then.Country.Years[^1]);
                foreach (var (method, label) in Methods(settings, point, detail.ByParity, detail.IsFirst && index == 0))
                {
                    var complete = CohortCompletion.Completion(then.Country, measures, method, settings);
                    cases.AddRange(cohorts.Select(cohort => new BacktestCase(
                        new CaseKey(known.Code, baseYear, cohort.Past.Age), method, label, cohort.Births, cohort.Observed, complete?.Invoke(cohort.Past)[null].BirthsBefore40?.Value)));
                }

                if (detail.IsFirst && index == 0 && BestForecast.From(measures.Data, detail.ByParity) is { } best)
                {
                    ChangeRows.Add(changes, known.Code, baseYear, best.Change);
                }
            }
        }

        job.Save(BacktestCase.Rows(cases));
        job.Save(changes);
    }

    private static IEnumerable<(CohortPast Past, double Births, double Observed)> Cohorts(CountryData known, IReadOnlyDictionary<int, IncidenceSchedule> outcomes, int baseYear) =>
        from age in TrendModel.ScoredAges
        let outcome = CohortHistory.Observe(outcomes, baseYear - age)
        let past = new CohortPast(known, baseYear - age, known.Years[^1])
        where outcome.IsSeenBefore(Tally.CutAge) && outcome.Rates.TotalBefore(Tally.CutAge) > 0 && past.IsSeen(null)
        select (past, CohortHistory.Observe(known.RatesByYear(null), baseYear - age).Rates.Total, outcome.Rates.TotalBefore(Tally.CutAge));

    /// <summary><c>best</c> is left to the scoring, which fits it.</summary>
    private static IEnumerable<(string Method, string Label)> Methods(Settings settings, GridPoint point, bool byParity, bool isFirst)
    {
        var axes = point.Values.Aggregate(Step.None, (steps, pair) => steps | Setting.Find(pair.Key)!.Step);
        return
            from method in CohortMethods.Projections(settings)
            let steps = CohortMethods.StepsOf(method)
            where method != CohortMethods.Best && (byParity || !steps.HasFlag(Step.Intensities)) && (isFirst || (steps & axes) != 0)
            select (method, axes == Step.None ? Tables.DefaultSetting : (steps & axes) != 0 ? point.Label : Tables.EverySetting);
    }
}
