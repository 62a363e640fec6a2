using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Jobs;

namespace FertilityPipeline.Cli;

/// <summary>The <c>fertility</c> command: its subcommands, and the exit status of each kind of fault.</summary>
internal static class FertilityCommand
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Builds a database of tempo-adjusted fertility indicators from births and exposures.\n\n"
                + "Exit status: 0 done; 1 failed; 2 wrong call or refused input; "
                + "3 published, but some countries failed; 4 held back for review."
        )
        {
            RunCommand.Run(terminal),
            RunCommand.Sweep(terminal),
            RunCommand.Backtest(terminal),
            ExportCommand.Create(terminal),
            DecomposeCommand.Create(terminal),
            ReleasesCommand.Create(terminal),
            DiffCommand.Create(terminal),
            ReportCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            VerifyCommand.Create(terminal),
            GcCommand.Create(terminal),
            CheckCommand.Create(terminal),
            TableCommand.Create(terminal),
            InitCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            WorkerCommand.Create(terminal),
            ServeCommand.Create(terminal),
            StatusCommand.Create(terminal),
            CancelCommand.Create(terminal),
        };
        var call = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            DatabaseOption.RefuseStrayParts(arguments);
            var status = call.Invoke(
                new InvocationConfiguration
                {
                    Output = call.Errors.Count > 0 ? TextWriter.Null : terminal.Out,
                    Error = call.Errors.Count > 0 ? TextWriter.Null : terminal.Error,
                    EnableDefaultExceptionHandler = false,
                }
            );
            return call.Errors.Count > 0 ? WrongCall(call, terminal) : status;
        }
        catch (Exception error)
        {
            terminal.Fail(Faults.Describe(error));
            return Faults.IsRefusal(error) ? ExitStatus.Refused : ExitStatus.Failed;
        }
        finally
        {
            terminal.Flush();
        }
    }

    private static string PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent
            ? $"{PathOf(parent)} {command.Name}"
            : "fertility";

    private static int WrongCall(ParseResult call, Terminal terminal)
    {
        var command = call.CommandResult.Command;
        var names = command
            .Subcommands.Select(subcommand => subcommand.Name)
            .Concat(command.Options.Select(option => option.Name));
        terminal.Fail(
            call.UnmatchedTokens is [var unknown, ..]
                ? $"'{unknown}' is not known here.{Suggestion.For(unknown, names)}"
                : string.Join('\n', call.Errors.Select(error => error.Message))
        );
        terminal.Error.WriteLine($"See '{PathOf(command)} --help'.");
        return ExitStatus.Refused;
    }
}
