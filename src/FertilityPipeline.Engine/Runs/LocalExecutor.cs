using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Engine.Runs;

/// <summary>How far a run has come, and the job that has just ended.</summary>
internal readonly record struct RunProgress(int Done, int Total, string Job);

/// <summary>Runs a request in this process, from its first plan to its release.</summary>
internal sealed class LocalExecutor(ArtifactStore store, int threads, Action<RunProgress>? report = null)
{
    private readonly HashSet<string> _computed = [];
    private readonly List<JobFailure> _failures = [];
    private readonly Lock _gate = new();

    /// <param name="request">What to compute.</param>
    /// <param name="replaces">Whether the current release counts for nothing.</param>
    /// <param name="makeCurrent">For a release that also goes elsewhere than to the store.</param>
    /// <param name="lease">Must still hold when the release is published.</param>
    public RunOutcome Run(
        RunRequest request,
        bool replaces = false,
        ReleaseSwitch? makeCurrent = null,
        Lease? lease = null
    ) => Complete(request, plan =>
        {
            var pending = new PendingRelease(plan, store);
            lease?.Confirm();
            makeCurrent ??= (release, check) => new ReleaseStore(store.Files).MakeCurrent(release, check);

            // Once more at the switch: a process that slept through its loading of PostgreSQL starts that again.
            var outcome = pending.Conclude(_computed, replaces, (release, check) => makeCurrent(release, current =>
                {
                    lease?.Confirm();
                    check(current);
                }));
            if (request.Kind == ReleaseStore.RunKind && !pending.IsHeld)
            {
                LocalRun.Record(store.Files, outcome.Release.Id, outcome.Failures);
            }

            return outcome;
        });

    /// <summary>
    /// Runs jobs until none is pending, and hands over the plan: again, if <paramref name="use"/> meets a damaged
    /// artifact.
    /// </summary>
    public T Complete<T>(RunRequest request, Func<Plan, T> use)
    {
        for (var round = 0; round < Plan.MaxRounds; round++)
        {
            var plan = Plan.Make(request, _failures, store);
            if (plan.Pending.Count > 0)
            {
                RunRound(plan.Pending);
            }

            try
            {
                if (plan.TryFinish(store))
                {
                    return use(plan);
                }
            }
            catch (DamagedArtifactException)
            {
                // It was deleted, and the next plan makes it again.
            }
        }

        throw new IOException($"Files in {store.Files.Location} keep being lost or damaged. Check the disk.");
    }

    /// <summary>A fault that is not a country's own ends the round once the running jobs have, and is thrown.</summary>
    private void RunRound(IReadOnlyList<Job> jobs)
    {
        var queue = new ReadyQueue(jobs);
        var done = 0;
        var round = Parallel.ForEachAsync(
            queue.Ready,
            new ParallelOptions { MaxDegreeOfParallelism = threads },
            (index, _) =>
            {
                var hasArtifact = Attempt(jobs[index]);
                lock (_gate)
                {
                    queue.End(index, hasArtifact);
                    report?.Invoke(new RunProgress(++done, jobs.Count, jobs[index].Name));
                }

                return ValueTask.CompletedTask;
            }
        );
        round.GetAwaiter().GetResult();
    }

    private bool Attempt(Job job)
    {
        try
        {
            if (job.Run(store))
            {
                lock (_gate)
                {
                    _computed.Add(job.Address);
                }
            }

            return true;
        }
        catch (DamagedArtifactException)
        {
            // Its input was deleted, and the next plan makes it again.
            return false;
        }
        catch (Exception error) when (JobFailure.Of(job, error) is { } failure)
        {
            lock (_gate)
            {
                _failures.Add(failure);
            }

            return false;
        }
    }
}
