using System.Runtime.CompilerServices;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cli;

/// <summary>
/// What PostgreSQL adds to a run. Its signature names none of the cluster's types, so a plain run loads none of the
/// cluster's assemblies.
/// </summary>
internal sealed record DatabaseRun(Func<RunRequest, RunOutcome> OnCluster, ReleaseSwitch MakeCurrent)
{
    /// <summary>A database that cannot be used is reported here, before anything is computed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static DatabaseRun Connect(
        Terminal terminal,
        string connection,
        ArtifactStore store,
        bool publishes,
        bool replace
    )
    {
        var database = Database.Open(connection, terminal.Warn);
        var publisher = new PostgresPublisher(database, store.Files, takesOver: replace);
        if (publishes)
        {
            publisher.CheckOwner();
        }

        return new DatabaseRun(OnCluster, (release, check) => publisher.MakeCurrent(release, check));

        RunOutcome OnCluster(RunRequest request)
        {
            var executor = new ClusterExecutor(database, store);
            var id = executor.Submit(PreparedRun.Of(request, store, replace));
            terminal.Note(
                Invariant(
                    $"Submitted run {id}. "
                        + $"It goes on if this command ends: see 'fertility status {id}' and 'fertility cancel {id}'."
                )
            );
            return ProgressBar.Show(terminal, report => executor.Await(id, report));
        }
    }
}
