using FertilityPipeline.Cluster;

namespace FertilityPipeline.Cli;

internal static class CancelCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string?> run = new("RUN")
        {
            Description = "A run's number. It may be left out if only one run is active.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command(
            "cancel",
            "Stop a run on the cluster. The current release stays, and a later run reuses what was computed."
        )
        {
            run,
        };
        var database = new DatabaseOption(command);
        command.SetAction(call =>
            Cancel(terminal, database.Read(call, "'cancel'"), StatusCommand.NumberOf(call.GetValue(run)))
        );
        return command;
    }

    private static int Cancel(Terminal terminal, string connection, long? number)
    {
        var database = Database.Open(connection, terminal.Warn);
        var id = number
            ?? RunStatus.Recent(database, 0) switch
            {
                [var only] => only.Id,
                [] => throw new RefusedInputException("No run is active."),
                var several => throw new RefusedInputException(
                    $"Several runs are active. Name one of {string.Join(", ", several.Select(run => run.Id))}."
                ),
            };
        if (!RunTable.Cancel(database, id) && RunStatus.Of(database, id).State is not RunState.Cancelled and var state)
        {
            throw new RefusedInputException(Invariant($"Run {id} has ended already: {state}."));
        }

        terminal.Print(Invariant($"Run {id} is cancelled."));
        return ExitStatus.Done;
    }
}
