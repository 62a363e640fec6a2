using FertilityPipeline.Engine.Jobs;
using FertilityPipeline.Engine.Runs;
using Hangfire;

namespace FertilityPipeline.Cluster;

/// <summary>
/// Shows a job as failed on the dashboard. What follows from the failure is in our own tables already.
/// </summary>
internal sealed class JobFailedException(string message) : Exception(message);

/// <summary>What Hangfire calls. Stored jobs name this class and its method, so both must keep their names.</summary>
internal sealed class Delivery(Database database, Leases leases)
{
    /// <summary>More, and it is probably the job that kills them.</summary>
    private const int MaxLostWorkers = 5;

    [JobDisplayName("{2}")]
    public void Run(long run, int number, string name)
    {
        if (Claim.Take(database, run, number, leases.Worker) is not { } claim)
        {
            return;
        }

        using var lease = leases.Hold(claim);
        try
        {
            Attempt(claim, lease.Cancellation);
        }
        catch (OperationCanceledException) when (lease.Cancellation.IsCancellationRequested)
        {
            (database with { Patience = TimeSpan.Zero }).Transact(claim.HandBack);
        }
        catch (Exception error)
        {
            database.Log(Invariant($"Run {run}, {name}: {Faults.Describe(error)}"));
            Record(claim, error);
            throw new JobFailedException(error.Message);
        }
    }

    private static bool MayPass(Exception error) =>
        error is DatabaseException fault
            ? fault.MayPass
            : error is not RunFailedException && StoreFaults.MayPass(error);

    private void Attempt(Claim claim, CancellationToken cancellation)
    {
        if (claim.LostWorkers >= MaxLostWorkers)
        {
            throw new RunFailedException(
                Invariant($"{claim.LostWorkers} workers died in the job '{claim.Name}'. Check their memory.")
            );
        }

        cancellation.ThrowIfCancellationRequested();
        var store = SharedStore.Open(claim.Store);
        if (claim.Job is null)
        {
            new Planning(database, claim, store).Run(cancellation);
            RunTable.StartWaiting(database);
            JobQueue.Dispatch(database);
            return;
        }

        // An earlier attempt may have stored the result and died before it could say so.
        var computed = claim.Job.Run(store, cancellation) || claim.Attempt > 1;
        Advance(session => claim.End(session, "done", computed) && JobGraph.Advance(session, claim, claim.Successors));
    }

    private void Record(Claim claim, Exception error)
    {
        // A folder that went away in mid-job shows as damaged files or a lack of rights.
        if (error is not (DatabaseException or RunFailedException) && !SharedStore.IsThere(claim.Store))
        {
            error = SharedStore.Absent(claim.Store);
        }

        var failure = claim.Job is null ? null : JobFailure.Of(claim.Job, error);
        if (failure is not null || error is DamagedArtifactException)
        {
            Advance(session =>
                claim.End(session, failure is null ? "dropped" : "failed", failure: failure)
                && JobGraph.Advance(session, claim, [])
            );
            return;
        }

        database.Transact(session =>
        {
            if (!(MayPass(error) && claim.Postpone(session, error.Message)) && claim.End(session, "dropped"))
            {
                RunTable.Fail(session, claim.Run, error);
            }
        });
    }

    private void Advance(Func<Session, bool> makesJobsReady)
    {
        if (database.Transact(makesJobsReady))
        {
            JobQueue.Dispatch(database);
        }
    }
}
