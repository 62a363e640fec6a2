namespace FertilityPipeline.Cluster;

/// <summary>
/// A run's lease keeps <c>gc</c> from its store, also while it waits for a worker. Only the database knows when it has
/// ended.
/// </summary>
internal static class RunLeases
{
    /// <summary>A lease that cannot be removed now only delays <c>gc</c>, so it fails no run.</summary>
    public static void RemoveEnded(Database database, IObjectStore files)
    {
        try
        {
            foreach (var lease in Lease.InForce(files).Values)
            {
                if (
                    lease.Run is { } run
                    && database.Use(session =>
                        session.Value<bool>(
                            "SELECT EXISTS (SELECT FROM fertility_cluster.runs WHERE id = "
                                + "$1 AND NOT is_active AND store = $2)",
                            run,
                            lease.Store!
                        )
                    )
                )
                {
                    Lease.RemoveClusterRun(files, run);
                }
            }
        }
        catch (IOException fault)
        {
            database.Log($"The leases of ended runs were not removed. {fault.Message}");
        }
    }
}
