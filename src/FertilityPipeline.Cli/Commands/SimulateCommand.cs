using FertilityPipeline.Engine.Configuration;
using FertilityPipeline.Engine.Pipelines;

namespace FertilityPipeline.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<string> folder = new("--out")
        {
            Description =
                "Write simulated.csv and the true values, truth.csv, in this folder. Without it, print the first.",
            HelpName = "DIR",
        };
        Option<bool> noise = new("--noise") { Description = "Draw the births from a Poisson distribution." };
        Option<string>[] values =
        [
            new("--countries") { Description = "How many. Default 3.", HelpName = "N" },
            new("--years") { Description = "Default 1970-2019.", HelpName = "FROM-TO" },
            new("--women") { Description = "The size of each birth cohort. Default 500000.", HelpName = "N" },
            new("--seed") { Description = "The same seed gives the same countries. Default 1.", HelpName = "N" },
        ];
        var command = new Command(
            "simulate",
            "Make simulated countries whose tempo and quantum are known.\nExample: fertility simulate --out simulated"
        )
        {
            folder,
            noise,
        };
        Array.ForEach(values, command.Options.Add);
        command.SetAction(call =>
        {
            var simulation = values
                .Where(option => call.GetValue(option) is not null)
                .Aggregate(new Simulation(Noise: call.GetValue(noise)), (sofar, option) =>
                    sofar.With(option.Name[2..], call.GetValue(option)!, new Origin(option.Name))
                );
            if (call.GetValue(folder) is { } path)
            {
                OutputFile.Write(terminal, Path.Combine(path, "simulated.csv"), simulation.WriteInput);
                OutputFile.Write(terminal, Path.Combine(path, "truth.csv"), simulation.WriteTruth);
            }
            else
            {
                OutputFile.Write(terminal, null, simulation.WriteInput);
            }

            return ExitStatus.Done;
        });
        return command;
    }
}
