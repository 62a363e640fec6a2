using FertilityPipeline.Cli;

var warmUp = WarmUp.For(args);
using var terminal = Terminal.OfProcess();
var status = FertilityCommand.Run(args, terminal);

// Its failure is ignored: a command that needs the same thing fails by itself.
Task.WaitAny(warmUp);
return status;
