using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Tables;

namespace FertilityPipeline.Engine.Jobs;

/// <summary>A running job's inputs and outputs.</summary>
internal sealed class JobContext(Job job, ArtifactStore store, CancellationToken cancellation) : IDisposable
{
    private readonly List<Frame> _frames = [];
    private readonly SortedDictionary<string, StoredFile> _outputs = new(StringComparer.Ordinal);

    public Job Job => job;

    public ArtifactStore Store => store;

    public CancellationToken Cancellation => cancellation;

    public Settings Settings { get; } = new(job.Settings);

    public IReadOnlyList<Artifact> Inputs => field ??= [.. job.Inputs.Select(store.Get)];

    public IReadOnlyDictionary<string, StoredFile> Outputs => _outputs;

    /// <summary>The rows of this table in all the inputs.</summary>
    public Frame Read(TableSchema table) => Own(store.Read(Inputs, table));

    public void Dispose() => _frames.ForEach(rows => rows.Release());

    public void Save(Frame rows) =>
        _outputs[Own(rows).Schema.Name] = rows.Schema is ReleaseTable { IsLarge: true }
            ? store.Save(rows.Schema, writer => writer.WriteSorted(rows))
            : store.Save(rows);

    /// <summary>Makes an input's file an output too.</summary>
    public void HandOn(Artifact input, TableSchema table) => _outputs[table.Name] = input.Tables[table.Name];

    /// <summary>Most jobs have none, and then write no file.</summary>
    public void SaveNotes(IEnumerable<QualityNote> notes)
    {
        if (QualityTable.Of(job.Country!, notes) is { RowCount: > 0 } rows)
        {
            Save(rows);
        }
    }

    public void Save(TableSchema table, Action<ParquetTableWriter> write) =>
        _outputs[table.Name] =
            table is ReleaseTable { IsLarge: true } && job.Country is not null
                ? throw new InvalidOperationException($"A country's {table.Name} must be saved whole, to be sorted.")
                : store.Save(table, write);

    /// <summary>What a job reads or saves is cleared when it ends.</summary>
    private Frame Own(Frame rows)
    {
        _frames.Add(rows);
        return rows;
    }
}
