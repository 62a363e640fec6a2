using FertilityPipeline.Cli;

var warmUp = WarmUp.For(args);
using var terminal = Terminal.OfProcess();
var status = FertilityCommand.Run(args, terminal);

// What failed there fails the command too, if the command needs it.
Task.WaitAny(warmUp);
return status;
