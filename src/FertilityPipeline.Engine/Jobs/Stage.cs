using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Engine.Jobs;

/// <summary>
/// A kind of job: a pure function from artifacts and settings to tables. It reads, calls the methods and writes, and
/// has no formula of its own. It knows no executor.
/// </summary>
internal abstract class Stage
{
    public abstract string Name { get; }

    /// <summary>Part of every key. Raise it when the stage's results change, and stored ones are made anew.</summary>
    public abstract int Version { get; }

    /// <summary>Every table that its jobs may write. The first shows best what the stage did.</summary>
    public abstract IReadOnlyList<TableSchema> Tables { get; }

    public string Identity => Invariant($"{Name} {Version}");

    /// <summary>Makes a job's artifact, unless the store has it. So a repeated job is harmless.</summary>
    /// <returns>Whether it was computed.</returns>
    public bool Run(Job job, ArtifactStore store, CancellationToken cancellation = default)
    {
        if (store.Find(job.Address) is not null)
        {
            return false;
        }

        using var context = new JobContext(job, store, cancellation);
        try
        {
            Compute(context);
        }
        catch (DamagedArtifactException)
        {
            // Finding them one by one would take a round for each input.
            store.DeleteDamaged(job.Inputs);
            throw;
        }

        if (context.Outputs.Keys.Except(Tables.Select(table => table.Name)).FirstOrDefault() is { } undeclared)
        {
            throw new InvalidOperationException($"The stage {Name} does not declare the table {undeclared}.");
        }

        store.Commit(
            new Artifact(
                StoreFormat.Version,
                job.Address,
                job.Country,
                job.Settings,
                job.Variants,
                job.Inputs,
                context.Outputs
            )
        );
        return true;
    }

    protected abstract void Compute(JobContext job);

    /// <summary>A job whose key covers all that it is given.</summary>
    protected Job NewJob(
        string name,
        ReleaseCountry? country,
        Settings settings,
        IReadOnlyList<string> inputs,
        string? detail = null
    ) =>
        new(
            Address(Name, settings, [detail ?? "", .. inputs]),
            name,
            country?.Code,
            country?.Observations.Address,
            settings.All,
            [],
            inputs,
            detail
        );

    protected string Address(string folder, Settings settings, IEnumerable<string> parts)
    {
        var key = ContentKey.Of([Identity, .. settings.All.Select(pair => $"{pair.Key}={pair.Value}"), "", .. parts]);
        return $"{folder}/{key}";
    }
}
