using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Configuration;

namespace FertilityPipeline.Cli;

internal static class WorkerCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> threads = new("--threads")
        {
            Description = "Jobs to do at once. By default, one for each core.",
            HelpName = "N",
        };
        Option<bool> check = new("--check")
        {
            Description = "Do no jobs: exit with 0 if a worker on this machine is alive, or else with 1.",
        };
        var command = new Command(
            "worker",
            "Do the cluster's jobs until stopped. "
                + "Start any number, on any machines that share the database and the output."
        )
        {
            threads,
            check,
        };
        var database = new DatabaseOption(command);
        command.SetAction(call =>
        {
            var count = call.GetValue(threads) is { } text
                ? new Origin("--threads").Parse("threads", text, value => Values.Integer(value, 1, 64))
                : Math.Min(64, Environment.ProcessorCount);
            var connection = database.Read(call, "A worker");
            return call.GetValue(check)
                ? Check(terminal, connection)
                : Service.Run(terminal, connection, opened => new Worker(opened, count).Run());
        });
        return command;
    }

    private static int Check(Terminal terminal, string connection)
    {
        var here = WorkerStatus
            .Live(Database.Open(connection, terminal.Warn))
            .Count(worker => worker.Machine == Environment.MachineName);
        terminal.Print($"{RunSummary.Count(here, "worker")} alive on {Environment.MachineName}.");
        return here > 0 ? ExitStatus.Done : ExitStatus.Failed;
    }
}
