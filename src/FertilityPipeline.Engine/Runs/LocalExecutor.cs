using System.Runtime.ExceptionServices;

namespace FertilityPipeline.Engine;

/// <summary>How far a run has come, and the job that has just ended.</summary>
internal readonly record struct RunProgress(int Done, int Total, string Job);

/// <summary>Runs a request in this process, from its first plan to its release.</summary>
internal sealed class LocalExecutor(ArtifactStore store, int threads, Action<RunProgress>? report = null)
{
    private readonly HashSet<string> _computed = [];
    private readonly List<JobFailure> _failures = [];
    private readonly object _gate = new();

    /// <summary><paramref name="makeCurrent"/> takes the place of <see cref="ReleaseStore.MakeCurrent"/>, for a release that also goes elsewhere.</summary>
    public RunOutcome Run(RunRequest request, Func<ReleaseManifest, bool>? makeCurrent = null, Lease? lease = null) => Complete(request, plan =>
    {
        var release = Publication.Store(plan, store);
        var releases = new ReleaseStore(store.Files);
        var objections = (request.Review ?? Review.None).Objections(releases, release);
        lease?.Confirm();
        if (objections.Count > 0)
        {
            releases.Hold(release, objections, request.PublishesToPostgres);
        }

        var isNew = objections.Count == 0 && (makeCurrent?.Invoke(release) ?? releases.MakeCurrent(release));
        return new RunOutcome(release, isNew, plan.Count(_computed), plan.Failures) { HeldBecause = objections };
    });

    /// <summary>Runs jobs until none is pending, and hands over the plan: again, if <paramref name="use"/> meets a damaged artifact.</summary>
    public T Complete<T>(RunRequest request, Func<Plan, T> use)
    {
        for (var round = 0; round < Plan.MaxRounds; round++)
        {
            var plan = Plan.Make(request, _failures, store);
            try
            {
                if (plan.Pending.Count == 0)
                {
                    return use(plan);
                }
            }
            catch (DamagedArtifactException)
            {
                continue;
            }

            RunRound(plan.Pending);
        }

        throw new IOException($"Files in {store.Files.Location} keep being lost or damaged. Check the disk.");
    }

    private void RunRound(IReadOnlyList<Job> jobs)
    {
        var queue = new ReadyQueue(jobs);
        var (running, done) = (0, 0);
        ExceptionDispatchInfo? fatal = null;

        Job? Take()
        {
            lock (_gate)
            {
                while (fatal is null && queue.IsEmpty && running > 0)
                {
                    Monitor.Wait(_gate);
                }

                var job = fatal is null ? queue.Take() : null;
                running += job is null ? 0 : 1;
                return job;
            }
        }

        void Work()
        {
            while (Take() is { } job)
            {
                var (computed, error) = Attempt(job);
                lock (_gate)
                {
                    running--;
                    if (error is null)
                    {
                        queue.Finish(job);
                        _computed.UnionWith(computed ? [job.Address] : []);
                    }
                    else if (JobFailure.Of(job, error) is { } failure)
                    {
                        _failures.Add(failure);
                    }
                    else if (error is not DamagedArtifactException)
                    {
                        fatal ??= ExceptionDispatchInfo.Capture(error);
                    }

                    report?.Invoke(new RunProgress(++done, jobs.Count, job.Name));
                    Monitor.PulseAll(_gate);
                }
            }
        }

        var workers = Enumerable.Range(0, Math.Min(threads, jobs.Count)).Select(_ => new Thread(Work) { IsBackground = true }).ToList();
        workers.ForEach(worker => worker.Start());
        workers.ForEach(worker => worker.Join());
        fatal?.Throw();
    }

    private (bool Computed, Exception? Error) Attempt(Job job)
    {
        try
        {
            return (job.Run(store), null);
        }
        catch (Exception error)
        {
            return (false, error);
        }
    }
}
