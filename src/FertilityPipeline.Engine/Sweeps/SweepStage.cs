using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine;

/// <summary>
/// Smoothing, adjustment and tables in one, for a pack of one country's settings. Each setting starts afresh, so it gives
/// what a run gives. The keys are stored once, as <c>cells</c>; <c>values</c> holds each cell's settings in turn.
/// </summary>
internal sealed class SweepStage : Stage
{
    public static TableSchema Cells { get; } = new("cells", 5, [Integer("year"), Text("indicator"), Text("order"), Text("method"), Integer("base_year", isNullable: true)]);

    public static TableSchema CellValues { get; } = new("values", 0, [Number("value"), Integer("flags")]);

    public override string Name => "sweep";

    public override int Version => 1;

    public override TableSchema MainTable => Tables.Convergence;

    public string FolderOf(Settings shared, Job ingest) => Address(Name, shared, [ingest.Address]);

    public Job Plan(ReleaseCountry country, PackGroup group, IReadOnlyList<string> variants) => new(
        Address(group.Folder, Settings.None, variants),
        variants.Count == 1 ? $"sweep {country.Code}, {(variants[0].Length == 0 ? "defaults" : variants[0])}" : Invariant($"sweep {country.Code}, {variants.Count} settings"),
        country.Code,
        country.Observations.Address,
        group.Shared.All,
        variants,
        [group.Ingest.Address],
        group.Adjusts ? "adjusts" : null);

    public override void Run(JobContext job)
    {
        var country = IngestStage.Read(job);
        var figures = new Figures(country, job.Settings.SelectedIndicators());
        var variants = job.Job.Variants;
        var pack = new PackBuilder(variants.Count);
        var convergence = new Frame(Tables.Convergence);
        var common = Settings.Default.With(job.Settings.All);
        (string Settings, TempoAdjustment[] Adjustments, CountryTempo Tempo) latest = ("", [], CountryTempo.None);
        foreach (var variant in variants)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var point = GridPoint.Parse(variant);
            var settings = common.With(point.Values);
            if (job.Job.Detail is not null)
            {
                // Neighbours that differ only after the adjustment, as in the table's convention, share it.
                var ofTempo = "=" + new GridPoint([.. point.Values.Where(pair => Setting.Find(pair.Key)!.Step == Step.Tempo)]).Label;
                if (ofTempo != latest.Settings)
                {
                    var tempoSettings = settings.Tempo;
                    TempoAdjustment[] adjustments = [.. country.Surfaces.Select(surface => TempoAdjustment.Estimate(surface, tempoSettings))];
                    latest = (ofTempo, adjustments, CountryTempo.Of(country, adjustments));
                }

                AdjustStage.AddConvergence(convergence, country, latest.Adjustments, variant, settings);
            }

            Compute(country, figures, latest.Tempo, settings, pack.Add);
            pack.EndSetting();
        }

        var (cells, values) = pack.Finish();
        job.Save(cells);
        job.Save(values);
        job.Save(convergence);
    }

    private static void Compute(CountryData country, Figures figures, CountryTempo tempo, Settings settings, Action<FigureKey, Figure> take)
    {
        var convention = settings.Convention;
        var methods = settings.SelectedMethods();
        if (methods.Length == 0)
        {
            foreach (var year in country.Years)
            {
                figures.OfPeriod(new YearMeasures(year, tempo[year.Year], convention), take);
            }

            return;
        }

        if (methods.Contains(CohortMethods.Observed))
        {
            figures.OfObservedCohorts(take);
        }

        foreach (var year in country.Among(settings.SelectedYears()))
        {
            figures.OfProjections(new YearMeasures(year, tempo[year.Year], convention), [.. methods.Except([CohortMethods.Observed])], settings, take);
        }
    }
}
