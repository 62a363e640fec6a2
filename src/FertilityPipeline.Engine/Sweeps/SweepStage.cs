using FertilityPipeline.Demography.Options;
using FertilityPipeline.Demography.Projections;
using FertilityPipeline.Engine.Artifacts;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;
using static FertilityPipeline.Storage.ColumnSpec;

namespace FertilityPipeline.Engine.Sweeps;

/// <summary>
/// Smoothing, adjustment and tables in one, for a pack of one country's settings. Each setting starts afresh, so it
/// gives what a run gives. The keys are stored once, as <c>cells</c>; <c>values</c> holds each cell's settings in turn.
/// </summary>
internal sealed class SweepStage : Stage
{
    public static TableSchema Cells { get; } =
        new(
            "cells",
            5,
            [Integer("year"), Text("indicator"), Text("order"), Text("method"), Integer("base_year", isNullable: true)]
        );

    public static TableSchema CellValues { get; } = new("values", 0, [Number("value")]);

    /// <summary>A setting seldom changes a cell's flags, so they are stored by runs of rows of the values.</summary>
    public static TableSchema FlagRuns { get; } = new("flags", 0, [Integer("rows"), Text("flags")]);

    public override string Name => "sweep";

    public override int Version => 5 + ProjectionMethods.Additions;

    public override IReadOnlyList<TableSchema> Tables => [ConvergenceTable.Schema, Cells, CellValues, FlagRuns];

    public string FolderOf(Settings shared, Job ingest) => Address(Name, shared, [ingest.Address]);

    public Job Plan(ReleaseCountry country, PackGroup group, IReadOnlyList<string> variants)
    {
        var covers = variants switch
        {
            [""] => "defaults",
            [var only] => only,
            _ => Invariant($"{variants.Count} settings"),
        };
        var address = Address(group.Folder, Settings.None, variants);
        return new(
            address,
            $"sweep {country.Code}, {covers}",
            country.Code,
            country.Observations.Address,
            group.Shared.All,
            variants,
            [group.Ingest.Address],
            Detail: null
        );
    }

    protected override void Compute(JobContext job)
    {
        var common = Settings.Default.With(job.Settings.All);
        IAnalysisOptions OptionsOf(string variant) => common.With(GridPoint.Parse(variant).Values).Options;
        var analysis = new FertilityAnalysis(job.ReadCountry(), common.Options);
        var selection = new PackSelection(analysis.Country, job.Settings, OptionsOf(job.Job.Variants[0]).Scenarios);
        using var pack = new PackBuilder(job.Job.Variants.Count);
        var convergence = new Frame(ConvergenceTable.Schema);
        foreach (var variant in job.Job.Variants)
        {
            job.Cancellation.ThrowIfCancellationRequested();

            // Neighbours that differ only after the adjustment, as in the table's convention, share it.
            analysis = analysis.Under(OptionsOf(variant));
            if (selection.NeedsAdjustment)
            {
                convergence.AddConvergence(
                    analysis.Country.Code,
                    variant,
                    analysis.Tempo,
                    analysis.Options.Tempo.Solver
                );
            }

            selection.List(analysis, pack.Add);
            pack.EndSetting();
        }

        pack.Save(job);
        job.Save(convergence);
    }
}
