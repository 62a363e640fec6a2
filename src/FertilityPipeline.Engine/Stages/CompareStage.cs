using System.Text.Json;
using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Demography.Indicators;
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

    public override int Version => 3;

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
        foreach (var table in detail.Tables.Select(ReleaseTables.Named))
        {
            var countries = RowsByCountry(job, detail, table.Source);
            if (table.Merge is { } merge)
            {
                job.Save(
                    merge(
                            Together(table.Source, countries),
                            new RunFacts(
                                job.Settings,
                                [.. detail.Notes, .. QualityTable.ReadWithCountries(job.Read(QualityTable.HandedOn))]
                            )
                            {
                                Populations = detail.Populations,
                            }
                        )
                        .Sorted()
                );
                continue;
            }

            if (
                table.IsStoredSorted
                && detail.Stale.Count == 0
                && job.Inputs.Where(input => input.Tables.ContainsKey(table.Name)).ToList() is [var only]
            )
            {
                job.HandOn(only, table);
                continue;
            }

            job.Save(table, writer =>
            {
                foreach (var rows in countries)
                {
                    writer.WriteSorted(rows);
                }
            });
        }
    }

    /// <summary>One country is in memory at a time: its rows are gone when the next are asked for.</summary>
    private static IEnumerable<Frame> RowsByCountry(JobContext job, CompareDetail detail, TableSchema table)
    {
        var inputs = job.Inputs.ToLookup(input => input.Country);
        foreach (var code in detail.Countries)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var rows = job.Store.Read(inputs[code], table);
            yield return detail.Stale.Contains(code) ? Stale(rows) : rows;
            rows.Release();
        }
    }

    private static Frame Together(TableSchema table, IEnumerable<Frame> countries)
    {
        var all = new Frame(table);
        foreach (var rows in countries)
        {
            all.Append(rows);
        }

        return all.Sorted();
    }

    private static Frame Stale(Frame rows)
    {
        if (rows.Schema.IndexOf("flags") >= 0)
        {
            rows.Text("flags").Replace(flags => (FlagText.Parse(flags) | Flag.Stale).ToText());
        }

        return rows;
    }
}
