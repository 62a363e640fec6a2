using FertilityPipeline.Demography.Figures;
using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Stages;

/// <summary>The rows that a job over several countries has been given, in the order of the countries.</summary>
/// <param name="job">Its inputs are the countries' own results, or those that were gathered of them.</param>
/// <param name="countries">Their codes.</param>
/// <param name="stale">Those whose rows are to be flagged.</param>
internal sealed class InputRows(JobContext job, IReadOnlyList<string> countries, IReadOnlyList<string> stale)
{
    /// <summary>Saves the table sorted.</summary>
    public void Save(TableSchema table)
    {
        if (
            table is ReleaseTable { IsLarge: true }
            && stale.Count == 0
            && job.Inputs.Where(input => input.Tables.ContainsKey(table.Name)).ToList() is [var only]
        )
        {
            job.HandOn(only, table);
            return;
        }

        job.Save(table, writer => ForEachBatch(table, writer.WriteSorted));
    }

    public Frame Sorted(TableSchema table)
    {
        var all = new Frame(table);
        all.Reserve(job.Inputs.Sum(input => input.Tables.GetValueOrDefault(table.Name)?.Rows ?? 0));
        ForEachBatch(table, rows => all.Append(rows, RowOrder.Of(rows)));
        return all;
    }

    /// <summary>One country, or one gathering of them, is in memory at a time.</summary>
    private void ForEachBatch(TableSchema table, Action<Frame> use)
    {
        var own = job.Inputs.ToLookup(input => input.Country);
        var gathered = job
            .Inputs.Where(GatherStage.Made)
            .Select(input => (Inputs: (Artifact[])[input], IsStale: false));
        var single = countries.Where(own.Contains).Select(code => (own[code].ToArray(), stale.Contains(code)));
        foreach (var (inputs, isStale) in gathered.Concat(single))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var rows = job.Store.Read(inputs, table);
            if (isStale && table.IndexOf("flags") >= 0)
            {
                rows.Text("flags").Replace(flags => (FlagText.Parse(flags) | Flag.Stale).ToText());
            }

            use(rows);
            rows.Release();
        }
    }
}
