using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cluster;

/// <summary>Hands a request to the workers, and watches. The run does not depend on its watcher.</summary>
internal sealed class ClusterExecutor(Database database, ArtifactStore store)
{
    public long Submit(PreparedRun run)
    {
        var id = database.Transact(session => RunTable.Add(session, run));
        RunTable.StartWaiting(database);
        JobQueue.Dispatch(database);
        return id;
    }

    /// <summary>Ends as <see cref="LocalExecutor.Run"/> would.</summary>
    public RunOutcome Await(long id, Action<RunProgress>? report = null)
    {
        var run = RunStatus.Await(database, id, report);
        RunLeases.RemoveEnded(database, store.Files);
        if (run is not { Result: { } result, Release: { } release })
        {
            throw run.State == RunState.Refused
                ? new RefusedInputException(run.Fault!)
                : new IOException(Invariant($"Run {id} published nothing. {run.Fault}"));
        }

        var manifest = new ReleaseStore(store.Files).Find(release)
            ?? throw new IOException(
                Invariant($"Run {id} published release {release}, but it is not in {store.Files.Location}.")
            );
        return new RunOutcome(manifest, result.IsNew, result.Jobs, result.Failures)
        {
            HeldBecause = result.HeldBecause ?? [],
        };
    }
}
