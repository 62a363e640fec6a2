using System.Text;

namespace FertilityPipeline.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> to = new("--to") { Description = "Write to this new file.", HelpName = "FILE" };
        var command = new Command("init", "Print a commented pipeline file to start from.\nExample: fertility init --to pipeline.yaml") { to };
        command.SetAction(call =>
        {
            var path = call.GetValue(to);
            if (File.Exists(path))
            {
                throw new RefusedInputException($"{path} exists already. Give another name.");
            }

            OutputFile.Write(terminal, path, stream => stream.Write(Encoding.UTF8.GetBytes(StarterPipeline.Text)));
            return ExitStatus.Done;
        });
        return command;
    }
}
