using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Releases;

namespace FertilityPipeline.Cli;

internal static class RepublishCommand
{
    public static Command Create(Terminal terminal, StoreOptions options)
    {
        Option<bool> takeOver = new("--take-over")
        {
            Description = "Do so even if the database shows another output, or this one at its old place.",
        };
        var command = new Command(
            "republish",
            "Write the current run to PostgreSQL again, with any schema, table or view that is missing there."
        )
        {
            takeOver,
        };
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var files = options.Open(call, spendsReserve: true).Files;
            using var lease = Lease.ToUse(files, "releases republish");
            var id = Republish(terminal, database.Read(call, "'republish'"), files, call.GetValue(takeOver));
            return options.Print(
                call,
                terminal,
                () => new() { ["release"] = id },
                () => terminal.Print($"PostgreSQL shows release {id}.")
            );
        });
        return command;
    }

    /// <summary>The store's history stays as it is, and so does a candidate.</summary>
    private static string Republish(Terminal terminal, string connection, IObjectStore files, bool takesOver)
    {
        var releases = new ReleaseStore(files);
        var current = Promotion.To(releases, ReleaseStore.RunKind);
        var database = Database.Open(connection, terminal.Warn);
        var publisher = new PostgresPublisher(database, files, takesOver) { RewritesAll = true };
        publisher.Load(current.Release, _ => current.Check(releases.CurrentId(ReleaseStore.RunKind)));
        publisher.Tidy();
        return current.Release.Id;
    }
}
