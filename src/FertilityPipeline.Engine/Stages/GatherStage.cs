using System.Text.Json;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>What a gathering job holds: these tables' rows, of these countries.</summary>
internal sealed record GatherDetail(
    IReadOnlyList<string> Tables,
    IReadOnlyList<string> Countries,
    IReadOnlyList<string> Stale
);

/// <summary>
/// Puts some countries' rows for the small tables into one file each. When one of hundreds of regions changes, those
/// tables are then merged from about a hundred files each.
/// </summary>
internal sealed class GatherStage : Stage
{
    private const string Key = "gather";

    public override string Name => Key;

    public override int Version => 1;

    public override IReadOnlyList<TableSchema> Tables =>
        [ComparisonTable.Schema, .. ReleaseTables.All.Select(table => table.Source).Except([ComparisonTable.Schema])];

    public static bool Made(Artifact artifact) => Artifact.StageOf(artifact.Address) == Key;

    public Job Plan(IEnumerable<TableSchema> tables, IReadOnlyList<ReleaseCountry> countries, IEnumerable<Job> inputs)
    {
        var detail = new GatherDetail(
            [.. tables.Select(table => table.Name)],
            [.. countries.Select(country => country.Code)],
            [.. countries.Where(country => country.IsStale).Select(country => country.Code)]
        );
        return NewJob(
            $"gather the rows {ReleaseParts.Label(detail.Countries)}",
            null,
            Settings.None,
            [.. inputs.Select(input => input.Address)],
            JsonSerializer.Serialize(detail, StageJson.Default.GatherDetail)
        );
    }

    protected override void Compute(JobContext job)
    {
        var detail = JsonSerializer.Deserialize(job.Job.Detail!, StageJson.Default.GatherDetail)!;
        var rows = new InputRows(job, detail.Countries, detail.Stale);
        foreach (var name in detail.Tables.Where(name => job.Inputs.Any(input => input.Tables.ContainsKey(name))))
        {
            rows.Save(Tables.First(table => table.Name == name));
        }
    }
}
