using FertilityPipeline.Cli;

using var terminal = Terminal.OfProcess();
return FertilityCommand.Run(args, terminal);
