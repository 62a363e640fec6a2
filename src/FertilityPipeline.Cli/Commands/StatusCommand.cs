using System.Text.Json.Nodes;
using FertilityPipeline.Cluster;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Runs;

namespace FertilityPipeline.Cli;

internal static class StatusCommand
{
    private const int RecentRuns = 10;

    public static Command Create(Terminal terminal)
    {
        Argument<string?> run = new("RUN")
        {
            Description = "A run's number. By default, the active and the latest runs.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<bool> watch = new("--watch")
        {
            Description = "Wait for the run, or else the newest, to end, and exit with its status.",
        };
        Option<bool> json = new("--json") { Description = "Print one JSON object instead of text." };
        var command = new Command("status", "Show the cluster's runs and workers.") { run, watch, json };
        var database = new DatabaseOption(command);
        command.SetAction(call =>
            Show(
                terminal,
                database.Read(call, "'status'"),
                NumberOf(call.GetValue(run)),
                call.GetValue(watch),
                call.GetValue(json)
            )
        );
        return command;
    }

    public static long? NumberOf(string? run) =>
        run is null
            ? null
            : new Origin("RUN").Parse("a run's number", run, text => Values.Integer(text, 1, int.MaxValue));

    private static int Show(Terminal terminal, string connection, long? number, bool watch, bool json)
    {
        var database = Database.Open(connection, terminal.Warn);
        var runs = number is { } id ? [RunStatus.Of(database, id)] : RunStatus.Recent(database, RecentRuns);
        if (watch)
        {
            var newest = runs.FirstOrDefault() ?? throw new RefusedInputException("There is no run to watch.");
            runs = [ProgressBar.Show(terminal, report => RunStatus.Await(database, newest.Id, report))];
        }

        var workers = WorkerStatus.Live(database);
        if (json)
        {
            terminal.Print(
                new JsonObject
                {
                    ["runs"] = JsonOutput.Array(runs, ToJson),
                    ["workers"] = JsonOutput.Array(workers, ToJson),
                }
            );
        }
        else
        {
            runs.ForEach(run => Print(terminal, run));
            terminal.Print(runs.Count == 0 ? "No runs yet.\n" : "");
            terminal.Print($"{RunSummary.Count(workers.Count, "worker")}{(workers.Count == 0 ? "." : ":")}");
            workers.ForEach(worker =>
                terminal.Print(
                    Invariant(
                        $"  {worker.Name}, {RunSummary.Count(worker.Threads, "thread")}, "
                            + $"method version {worker.MethodVersion}: "
                            + $"{(worker.Jobs.Count == 0 ? "idle" : string.Join("; ", worker.Jobs))}"
                    )
                )
            );
        }

        return !watch
            ? ExitStatus.Done
            : runs[0].State switch
            {
                RunState.Done => ExitStatus.Done,
                RunState.Partial => ExitStatus.Partial,
                RunState.Held when Objections.IsAlarm(runs[0].Result!.HeldBecause!) => ExitStatus.Held,
                RunState.Held => runs[0].Failures.Count > 0 ? ExitStatus.Partial : ExitStatus.Done,
                RunState.Refused => ExitStatus.Refused,
                _ => ExitStatus.Failed,
            };
    }

    private static void Print(Terminal terminal, RunStatus run)
    {
        var release = run.Release is null ? "" : $", release {run.Release}";
        terminal.Print(
            Invariant(
                $"Run {run.Id}: {run.State}, {run.Progress.Done:N0} of {run.Progress.Total:N0} jobs{release}. "
                    + $"{run.Pipeline ?? run.Kind} into {run.Store}, submitted {run.Submitted:u}"
            )
        );
        if (run.Fault is not null)
        {
            terminal.Print($"  {run.Fault}");
        }

        foreach (var (country, messages) in run.Failures)
        {
            terminal.Print($"  {country} failed: {string.Join(' ', messages)}");
        }
    }

    private static JsonObject ToJson(RunStatus run) =>
        new()
        {
            ["run"] = run.Id,
            ["kind"] = run.Kind,
            ["state"] = run.State,
            ["out"] = run.Store,
            ["pipeline"] = run.Pipeline,
            ["submitted"] = run.Submitted,
            ["ended"] = run.Ended,
            ["jobs"] = new JsonObject { ["ended"] = run.Progress.Done, ["planned"] = run.Progress.Total },
            ["release"] = run.Release,
            ["fault"] = run.Fault,
            ["failed_countries"] = JsonOutput.Array(run.Failures.Select(failure => failure.Country)),
            ["failures"] = JsonOutput.Of(run.Failures),
        };

    private static JsonObject ToJson(WorkerStatus worker) =>
        new()
        {
            ["name"] = worker.Name,
            ["threads"] = worker.Threads,
            ["method_version"] = worker.MethodVersion,
            ["jobs"] = JsonOutput.Array(worker.Jobs),
        };
}
