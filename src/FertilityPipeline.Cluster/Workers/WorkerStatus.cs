namespace FertilityPipeline.Cluster;

/// <summary>A worker that has been heard from within a lease, and the jobs that it has in hand.</summary>
internal sealed record WorkerStatus(
    string Name,
    string Machine,
    string MethodVersion,
    int Threads,
    IReadOnlyList<string> Jobs
)
{
    public static List<WorkerStatus> Live(Database database) =>
        database.Use(session =>
            session.Query(
                """
                SELECT name, machine, method_version, threads, ARRAY(SELECT name FROM fertility_cluster.jobs
                    WHERE state = 'running' AND worker = w.name ORDER BY started)
                FROM fertility_cluster.workers w WHERE seen > now() - $1 ORDER BY name
                """,
                row => new WorkerStatus(
                    row.GetString(0),
                    row.GetString(1),
                    row.GetString(2),
                    row.GetInt32(3),
                    row.GetFieldValue<string[]>(4)
                ),
                Timing.Lease
            )
        );
}
