using System.Collections.Concurrent;

namespace FertilityPipeline.Cluster;

/// <summary>
/// The jobs that this worker has in hand. Only these are renewed, so one that it drops is lost for no longer than a
/// lease.
/// </summary>
internal sealed class Leases(string worker, CancellationToken stop)
{
    private readonly ConcurrentDictionary<Lease, Claim> _held = new();

    public string Worker => worker;

    public Lease Hold(Claim claim)
    {
        var lease = new Lease(this, stop);
        _held[lease] = claim;
        return lease;
    }

    /// <summary>Renews the leases, and stops the jobs that were cancelled or given to another.</summary>
    public void Renew(Session session)
    {
        foreach (var (lease, claim) in _held.ToArray())
        {
            // A locked row is being ended. Waiting for it could cost the other jobs their leases.
            var isOurs = session.Value<bool>(
                """
                WITH ours AS (SELECT run, number FROM fertility_cluster.jobs WHERE run = $1 AND number = $2
                    AND attempts = $3 AND state = 'running' FOR UPDATE SKIP LOCKED),
                renewed AS (UPDATE fertility_cluster.jobs SET lease = now() + $4 WHERE (run, number) IN (SELECT *
                    FROM ours))
                SELECT attempts = $3 AND state IN ('running', 'done', 'failed') FROM fertility_cluster.jobs
                    WHERE run = $1 AND number = $2
                """,
                claim.Run,
                claim.Number,
                claim.Attempt,
                Timing.Lease
            );
            if (!isOurs)
            {
                lease.Cancel();
            }
        }
    }

    internal sealed class Lease(Leases leases, CancellationToken stop) : IDisposable
    {
        private readonly CancellationTokenSource _source = CancellationTokenSource.CreateLinkedTokenSource(stop);
        private readonly Lock _gate = new();

        public CancellationToken Cancellation => _source.Token;

        public void Cancel()
        {
            lock (_gate)
            {
                if (leases._held.ContainsKey(this))
                {
                    _source.Cancel();
                }
            }
        }

        public void Dispose()
        {
            lock (_gate)
            {
                leases._held.TryRemove(this, out _);
                _source.Dispose();
            }
        }
    }
}
