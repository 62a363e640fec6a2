namespace FertilityPipeline.Cluster;

/// <summary>
/// Brings the queue into line with our own tables, whatever has died. Every worker does this, so none is special.
/// </summary>
internal static class Reconciler
{
    /// <summary>
    /// Takes back the jobs of silent workers, and those whose delivery Hangfire has lost, failed or left with a dead
    /// worker.
    /// </summary>
    public static void TakeBack(Database database)
    {
        // First, since a publisher's transaction locks its job's row.
        PublicationTurn.EndSilent(database);
        var orphans = database.Use(session =>
            session.Query(
                """
                UPDATE fertility_cluster.jobs SET state = 'ready', goes_first = true, lost_workers = lost_workers + 1
                    WHERE (run, number) IN (
                    SELECT run, number FROM fertility_cluster.jobs WHERE state = 'running' AND lease < now()
                        FOR UPDATE SKIP LOCKED)
                RETURNING run, name, worker
                """,
                row =>
                    Invariant(
                        $"Run {row.GetInt64(0)}, {row.GetString(1)}: "
                            + $"the worker {row.GetString(2)} is silent, so the job goes to another."
                    )
            )
        );
        orphans.ForEach(database.Log);

        // The planner's statistics lag far behind a queue. A set difference stays linear whatever it believes, where a
        // join may not.
        database.Use(session =>
            session.Execute(
                $"""
                UPDATE fertility_cluster.jobs SET state = 'ready', goes_first = true WHERE state = 'queued'
                    AND ticket = ANY(ARRAY(
                    SELECT ticket FROM fertility_cluster.jobs WHERE state = 'queued'
                    EXCEPT SELECT jobid FROM {Schema.Queue}.jobqueue WHERE fetchedat IS NULL OR fetchedat > now() - $1))
                """,
                Timing.Lease
            )
        );
    }

    /// <summary>
    /// Keeps a database that runs for months from growing. Hangfire expires its succeeded jobs itself, but not its
    /// failed ones.
    /// </summary>
    public static void Forget(Database database) =>
        database.Transact(session =>
        {
            session.IsUnhurried = true;
            session.Execute(
                "DELETE FROM fertility_cluster.jobs WHERE run IN (SELECT id FROM "
                    + "fertility_cluster.runs WHERE ended < now() - $1)",
                Timing.JobHistory
            );
            session.Execute("DELETE FROM fertility_cluster.workers WHERE seen < now() - interval '1 day'");
            session.Execute(
                $"UPDATE {Schema.Queue}.job SET expireat = now() + $1 WHERE statename = 'Failed' AND expireat IS NULL",
                Timing.JobHistory
            );

            // Deliveries to a method version whose workers are gone for good.
            session.Execute(
                $"""
                WITH unwanted AS (
                    DELETE FROM {Schema.Queue}.jobqueue WHERE split_part(queue, '_', 3) NOT IN (
                        SELECT method_version FROM fertility_cluster.runs WHERE is_active UNION SELECT method_version
                            FROM fertility_cluster.workers)
                    RETURNING jobid)
                DELETE FROM {Schema.Queue}.job WHERE id IN (SELECT jobid FROM unwanted)
                """
            );
        });
}
