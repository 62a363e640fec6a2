namespace FertilityPipeline.Engine;

/// <summary>The jobs of a run: ingest, smooth, adjust, revise, resample, table, project, evaluate and forecast for each country, then the comparison.</summary>
internal static class RunGraph
{
    public static IEnumerable<Job> Of(ReleaseScope scope, IReadOnlyList<ReleaseCountry> countries, IReadOnlyList<RunNote> notes)
    {
        var period = Catalogue.Period.Named(scope.Indicators);
        var cohort = Catalogue.Cohort.Named(scope.Indicators);
        var adjusts = cohort.Count > 0 || period.Exists(indicator => indicator.Steps.HasFlag(Step.Tempo));
        IEnumerable<string>? Selected(IEnumerable<Indicator> indicators) => scope.Indicators is null ? null : indicators.Select(indicator => indicator.Name);

        List<Job> jobs = [.. countries.SelectMany(country => OfCountry(country, adjusts, Selected(period), Selected(cohort)))];
        var byCountry = jobs.ToLookup(job => job.Country);
        IEnumerable<Job> Inputs(IEnumerable<ReleaseCountry> of, params Stage[] stages) =>
            of.SelectMany(country => byCountry[country.Code]).Where(job => stages.Any(stage => stage.Name == Artifact.StageOf(job.Address)));

        var compare = Stage.Get<CompareStage>();
        IEnumerable<Job> Parts(TableSchema table, params Stage[] stages) => ReleaseParts
            .Split(countries, country => ReleaseParts.EstimateRows(country, table))
            .Select(part => compare.Plan([table], part, [], Settings.None, Inputs(part, stages)));

        // The largest first, so that no thread is left with it at the end.
        var table = Stage.Get<TableStage>();
        var evaluate = Stage.Get<EvaluateStage>();
        var whole = scope.Indicators is null;
        return
        [
            .. jobs,
            .. cohort.Count > 0 ? Parts(Tables.Cohort, Stage.Get<CohortStage>(), Stage.Get<ProjectStage>()) : [],
            .. whole ? Parts(Tables.Schedules, table) : [],
            .. whole ? Parts(ForecastStage.Table, Stage.Get<ForecastStage>()) : [],
            .. Parts(Tables.Period, table),
            .. whole ? [compare.Plan([CohortGaps.Table, TfrChanges.Table, CohortLags.Table], countries, [], Settings.None, Inputs(countries, evaluate))] : Array.Empty<Job>(),
            compare.Plan(
                [.. whole ? [Tables.Comparison] : Array.Empty<TableSchema>(), Tables.Convergence, Tables.Quality, Tables.Settings],
                countries,
                notes,
                Settings.None.With(Setting.Nvr.Key, scope.Settings[Setting.Nvr.Key]),
                Inputs(countries, Stage.Get<IngestStage>(), Stage.Get<AdjustStage>(), table, evaluate, Stage.Get<ResampleStage>())),
        ];
    }

    private static List<Job> OfCountry(ReleaseCountry country, bool adjusts, IEnumerable<string>? period, IEnumerable<string>? cohort)
    {
        var settings = new Settings(country.Settings);
        var (_, years, parityYears, _) = country.Observations;
        var ingest = Stage.Get<IngestStage>().Plan(country, settings);
        List<Job> jobs = [ingest];
        string[] inputs = [ingest.Address];
        if (adjusts && parityYears.Count > 0)
        {
            var smooth = Stage.Get<SmoothStage>().Plan(country, settings, ingest);
            var adjust = Stage.Get<AdjustStage>().Plan(country, settings, ingest, smooth);
            jobs.AddRange(smooth, adjust);
            inputs = [ingest.Address, adjust.Address];
        }

        var yearsPerJob = Values.Integer(settings[Setting.YearsPerJob]);
        if (period?.Any() != false)
        {
            var uncertainty = Uncertainty(country, settings, period, ingest).ToList();
            string[] tableInputs = [.. inputs, .. uncertainty.Select(job => job.Address)];
            jobs.AddRange([.. uncertainty, .. country.Observations.AllYears().Chunk(yearsPerJob).Select(chunk => Stage.Get<TableStage>().Plan(country, settings, chunk, period, tableInputs))]);
        }

        if (cohort?.Any() != false && years.Count > 0)
        {
            jobs.Add(Stage.Get<CohortStage>().Plan(country, cohort, ingest));
            jobs.AddRange(settings.BaseYearsOf(country.Observations).Chunk(yearsPerJob).Select(chunk => Stage.Get<ProjectStage>().Plan(country, settings, chunk, cohort, inputs)));
        }

        if (period is null && years.Count > 0)
        {
            jobs.Add(Stage.Get<EvaluateStage>().Plan(country, settings, inputs));
            jobs.Add(Stage.Get<ForecastStage>().Plan(country, settings, inputs));
        }

        return jobs;
    }

    private static IEnumerable<Job> Uncertainty(ReleaseCountry country, Settings settings, IEnumerable<string>? indicators, Job ingest)
    {
        if (country.Observations.Orders > 0)
        {
            yield return Stage.Get<ReviseStage>().Plan(country, settings, indicators, ingest);
        }

        if (Values.Integer(settings[Setting.Draws]) > 0)
        {
            yield return Stage.Get<ResampleStage>().Plan(country, settings, indicators, ingest);
        }
    }
}
