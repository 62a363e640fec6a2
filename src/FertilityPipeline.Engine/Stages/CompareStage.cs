using System.Text.Json;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Populations;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>What a comparison job makes: one part of each of these tables, from these countries.</summary>
internal sealed record CompareDetail(
    IReadOnlyList<string> Tables,
    IReadOnlyList<string> Countries,
    IReadOnlyList<string> Stale,
    IReadOnlyList<RunNote> Notes,
    IReadOnlyList<PopulationEntry> Populations
);

/// <summary>Puts the countries' rows together, sorted, as the parts of a release's tables.</summary>
internal sealed class CompareStage : Stage
{
    public override string Name => "compare";

    public override int Version => 4;

    public override IReadOnlyList<TableSchema> Tables =>
        [ComparisonTable.Schema, .. ReleaseTables.All.Except([ComparisonTable.Schema])];

    public Job Plan(
        IReadOnlyList<ReleaseTable> tables,
        IReadOnlyList<ReleaseCountry> countries,
        RunFacts run,
        IEnumerable<Job> inputs
    )
    {
        var detail = new CompareDetail(
            [.. tables.Select(table => table.Name)],
            [.. countries.Select(country => country.Code)],
            [.. countries.Where(country => country.IsStale).Select(country => country.Code)],
            run.Notes,
            run.Populations
        );
        return NewJob(
            $"compare {string.Join(", ", detail.Tables)}",
            null,
            run.Settings,
            [.. inputs.Select(input => input.Address)],
            JsonSerializer.Serialize(detail, StageJson.Default.CompareDetail)
        );
    }

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.CompareDetail)!;
        var rows = new InputRows(job, detail.Countries, detail.Stale);
        foreach (var table in detail.Tables.Select(ReleaseTables.Named))
        {
            if (table.Merge is { } merge)
            {
                job.Save(merge(rows.Sorted(table.Source), FactsOf(job, detail)).Sorted());
            }
            else
            {
                rows.Save(table);
            }
        }
    }

    private static RunFacts FactsOf(JobContext job, CompareDetail detail) =>
        new(job.Settings, [.. detail.Notes, .. QualityTable.ReadWithCountries(job.Read(QualityTable.HandedOn))])
        {
            Populations = detail.Populations,
        };
}
