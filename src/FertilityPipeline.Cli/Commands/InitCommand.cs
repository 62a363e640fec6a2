using System.Text;
using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;

namespace FertilityPipeline.Cli;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> to = new("--to") { Description = "Write to this new file.", HelpName = "FILE" };
        Option<string> country = new("--country")
        {
            Description = "The country of the files that name none.",
            HelpName = "NAME",
        };
        Argument<string[]> files = new("FILE")
        {
            Description =
                "Your data files, zips and folders. Each table of an unknown layout gets a draft of its mapping.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var command = new Command(
            "init",
            "Print a commented pipeline file to start from.\n"
                + "Example: fertility init births.xlsx population.xlsx --to pipeline.yaml"
        )
        {
            files,
            to,
            country,
        };
        command.SetAction(call =>
        {
            var path = call.GetValue(to);
            if (File.Exists(path))
            {
                throw new RefusedInputException($"{path} exists already. Give another name.");
            }

            var sources = call.GetValue(files) ?? [];
            if (sources.FirstOrDefault(source => !Path.Exists(source)) is { } stray)
            {
                throw new RefusedInputException(
                    "There is no option, file or folder "
                        + $"'{stray}'.{(stray.StartsWith('-') ? Suggestion.For(stray, [to.Name, country.Name]) : "")}"
                );
            }

            var folder = string.IsNullOrEmpty(path) ? "." : Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
            var text =
                sources.Length == 0
                    ? StarterPipeline.Text
                    : DraftedPipeline.Text(sources, folder, call.GetValue(country));
            OutputFile.Write(terminal, path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
            if (sources.Length > 0)
            {
                terminal.Note(
                    "Settle the lines marked DECIDE, if any. "
                        + $"Then 'fertility check {path ?? "FILE"}' says what the files give."
                );
            }

            return ExitStatus.Done;
        });
        return command;
    }
}
